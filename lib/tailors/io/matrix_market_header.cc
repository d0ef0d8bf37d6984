#include "tailors/io/matrix_market_header.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr absl::string_view kBannerWord = "matrixmarket";

absl::string_view WithoutMarks(absl::string_view line) {
  while (!line.empty() && (IsSpace(line[0]) || line[0] == '%')) line.remove_prefix(1);
  return line;
}

absl::Status ParseBanner(absl::string_view line, MatrixMarketHeader& header) {
  line = WithoutMarks(line).substr(kBannerWord.size());
  const auto next = [&] { return absl::AsciiStrToLower(NextWord(line)); };
  const auto unknown = [](const std::string& word, const char* choices) {
    return Failure("the banner has ", Quoted(word), " where it needs ", choices);
  };
  if (const std::string object = next(); object != "matrix") return unknown(object, "'matrix'");

  const std::string layout = next();
  header.array = layout == "array";
  if (!header.array && layout != "coordinate") return unknown(layout, "coordinate or array");

  const std::string field = next();
  if (field == "complex") {
    header.values = 2;
  } else if (field == "pattern" && !header.array) {
    header.values = 0;
  } else if (field != "real" && field != "double" && !absl::EndsWith(field, "integer")) {
    return unknown(field, "real, integer, complex or, with coordinates, pattern");
  }

  const std::string symmetry = next();
  header.skew = symmetry == "skew-symmetric";
  if (header.skew || symmetry == "symmetric" || symmetry == "hermitian") {
    header.storage = Storage::kSymmetric;
  } else if (!symmetry.empty() && symmetry != "general") {
    return unknown(symmetry, "general, symmetric, skew-symmetric or hermitian");
  }
  return absl::OkStatus();
}

absl::Status ParseSize(absl::string_view line, MatrixMarketHeader& header) {
  std::vector<std::optional<Count>> numbers;
  for (absl::string_view rest = line; !IsBlankOrComment(rest);) {
    numbers.push_back(ParseWhole(NextWord(rest)));
  }
  if (numbers.size() != (header.array ? 2U : 3U) ||
      std::count(numbers.begin(), numbers.end(), std::nullopt) != 0) {
    return Failure(
        "expected the size line '", header.array ? "rows columns" : "rows columns entries",
        "', found ", Quoted(line),
        header.array ? ""
                     : ". If there is none, --format edges or --format triplets reads the entries");
  }
  header.rows = *numbers[0];
  header.cols = *numbers[1];
  if (header.storage == Storage::kSymmetric && header.rows != header.cols) {
    return Failure("symmetric storage needs a square matrix, not ", header.rows, " x ",
                   header.cols);
  }
  if (!header.array) {
    header.entries = *numbers[2];
  } else if (header.storage == Storage::kGeneral) {
    header.entries = header.rows * header.cols;
  } else {
    header.entries = header.rows * (header.skew ? header.rows - 1 : header.rows + 1) / 2;
  }
  return absl::OkStatus();
}

absl::StatusOr<int> ValuesOfFirstEntry(Input& input) {
  for (;; input.SkipLine()) {
    TAILORS_ASSIGN_OR_RETURN(std::optional<absl::string_view> line, input.PeekLine());
    if (!line) return 0;
    int words = 0;
    while (words < 4 && !NextWord(*line).empty()) ++words;
    if (words > 0) return std::max(0, words - 2);
  }
}

}  // namespace

bool IsMatrixMarketBanner(absl::string_view line) {
  line = WithoutMarks(line);
  if (!absl::StartsWithIgnoreCase(line, kBannerWord)) return false;
  line.remove_prefix(kBannerWord.size());
  // "% MatrixMarket file written by ..." is a comment.
  const absl::string_view object = NextWord(line);
  return absl::EqualsIgnoreCase(object, "matrix") || absl::EqualsIgnoreCase(object, "vector") ||
         absl::EqualsIgnoreCase(object, "tensor");
}

absl::StatusOr<MatrixMarketHeader> ReadMatrixMarketHeader(Input& input) {
  MatrixMarketHeader header;
  bool has_banner = false;
  for (; header.size_line == 0; input.SkipLine()) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<absl::string_view> line, input.PeekLine());
    if (!line) return input.ErrorAt(input.line() - 1, "the file ends before its size line");
    absl::Status status;
    if (!has_banner && IsMatrixMarketBanner(*line)) {
      has_banner = true;
      status = ParseBanner(*line, header);
    } else if (IsBlankOrComment(*line)) {
      header.synthetic |= absl::StartsWith(WithoutMarks(*line), "synthetic ");
    } else {
      header.size_line = input.line();
      status = ParseSize(*line, header);
    }
    if (!status.ok()) return At(input.Place(input.line()), status);
  }
  if (!has_banner) {
    TAILORS_ASSIGN_OR_RETURN(header.values, ValuesOfFirstEntry(input));
  }
  return header;
}

}  // namespace tailors::internal
