#include "tailors/io/text_formats.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/base/unicode.h"
#include "tailors/io/decode_text.h"
#include "tailors/io/dimacs.h"
#include "tailors/io/foreign_formats.h"
#include "tailors/io/matrix_market.h"
#include "tailors/io/matrix_market_header.h"
#include "tailors/io/octave.h"
#include "tailors/io/rutherford_boeing.h"
#include "tailors/io/smtx.h"
#include "tailors/io/table/declarations.h"
#include "tailors/io/table/read_table.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr size_t kHeadBytes = size_t{1} << 16;

bool HasBanner(absl::string_view head) {
  for (const absl::string_view line : absl::StrSplit(head, '\n')) {
    if (IsMatrixMarketBanner(line)) return true;
    if (!IsBlankOrComment(line)) break;
  }
  return false;
}

// Some collections keep the Matrix Market banner, and put the size in a comment or leave it out.
bool LacksSizeLine(absl::string_view head) {
  Declarations declared;
  for (absl::string_view line : absl::StrSplit(head, '\n')) {
    if (IsBlankOrComment(line)) {
      declared.Read(line, 0);
      if (IsMatrixMarketBanner(line) &&
          !absl::StrContains(absl::AsciiStrToLower(line), "coordinate"))
        return false;
      continue;
    }
    const absl::string_view rows = NextWord(line);
    const absl::string_view cols = NextWord(line);
    const std::optional<Count> entries = ParseWhole(NextWord(line));
    return !entries ||
           (declared.edges && (declared.edges != entries || ParseWhole(rows) != declared.rows ||
                               ParseWhole(cols) != declared.cols));
  }
  return false;
}

absl::StatusOr<MatrixFile> ReadDecoded(Input& input, const ReadOptions& options) {
  // This comes first, since looking further ahead would move `head`.
  TAILORS_ASSIGN_OR_RETURN(const bool is_dimacs, IsDimacs(input));
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view head, input.Peek(kHeadBytes));
  if (HasBanner(head)) {
    const bool as_list = options.format == Format::kEdges || options.format == Format::kTriplets;
    return as_list && LacksSizeLine(head) ? ReadTable(input, options)
                                          : ReadMatrixMarket(input, options);
  }
  if (IsRutherfordBoeing(head)) return ReadRutherfordBoeing(input, options);
  if (IsOctaveText(head)) return ReadOctaveText(input, options);
  if (is_dimacs) return ReadDimacs(input, options);
  // Lists of neighbours such as "a: 1", and of edges such as "user:3,17", may look like settings.
  const bool lists = options.format != Format::kDetect && options.format != Format::kDense &&
                     IsSettingsText(head) && head.find_first_of("=[") == absl::string_view::npos;
  if (const char* cause = lists ? nullptr : ForeignText(head)) return input.ErrorAt(1, cause);
  if (options.format == Format::kMatrixMarket) return ReadMatrixMarket(input, options);
  if (options.format == Format::kDetect && IsSmtx(head)) return ReadSmtx(input, options);
  return ReadTable(input, options);
}

}  // namespace

absl::StatusOr<MatrixFile> ReadTextMatrix(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(std::unique_ptr<Source> decoder, DecodeText(input));
  if (!decoder) return ReadDecoded(input, options);
  Input decoded(std::move(decoder), input.name(), input.size_bytes());
  return ReadDecoded(decoded, options);
}

bool BeginsAMatrix(absl::string_view head, const std::string& name, const ReadOptions& options) {
  head.remove_prefix(DetectEncoding(head).mark_bytes);
  Input input(std::make_unique<MemorySource>(head), name);
  return IsDimacs(head) || (!IsSettingsText(head) && IsKnownTable(input, options));
}

}  // namespace tailors::internal
