#include "tailors/io/text_formats.h"

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/io/decode_text.h"
#include "tailors/io/edge_list.h"
#include "tailors/io/matrix_market.h"
#include "tailors/io/matrix_market_header.h"
#include "tailors/io/rutherford_boeing.h"
#include "tailors/io/smtx.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

bool HasBanner(absl::string_view head) {
  for (const absl::string_view line : absl::StrSplit(head, '\n')) {
    if (IsMatrixMarketBanner(line)) return true;
    if (!IsBlankOrComment(line)) break;
  }
  return false;
}

// Why a file that is often taken for a matrix is none; or null.
const char* Impostor(absl::string_view head) {
  const absl::string_view text = Trim(head);
  if (text.empty()) return "the file is empty";
  if (text[0] == '<') {
    return "this is an HTML or XML page, not a matrix; the download probably failed";
  }
  if (absl::StartsWith(text, "version https://git-lfs")) {
    return "this is a Git LFS pointer, not a matrix; get the file with 'git lfs pull'";
  }
  if (absl::StartsWith(text, "\x93NUMPY")) {
    return "this is a dense NumPy array; save the matrix with scipy.sparse.save_npz";
  }
  if (absl::StrContains(text.substr(0, 1024), '\0')) return "this is not a known matrix format";
  return nullptr;
}

absl::StatusOr<MatrixFile> ReadDecoded(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view head, input.Peek(size_t{1} << 16));
  if (HasBanner(head)) return ReadMatrixMarket(input, options);
  if (IsRutherfordBoeing(head)) return ReadRutherfordBoeing(input, options);
  if (const char* cause = Impostor(head)) return input.ErrorAt(1, cause);
  if (options.format == Format::kMatrixMarket) return ReadMatrixMarket(input, options);
  if (options.format == Format::kDetect && IsSmtx(head)) return ReadSmtx(input, options);
  return ReadEdgeList(input, options);
}

}  // namespace

absl::StatusOr<MatrixFile> ReadTextMatrix(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(std::unique_ptr<Source> decoder, DecodeText(input));
  if (!decoder) return ReadDecoded(input, options);
  Input decoded(std::move(decoder), input.name(), input.size_bytes());
  return ReadDecoded(decoded, options);
}

}  // namespace tailors::internal
