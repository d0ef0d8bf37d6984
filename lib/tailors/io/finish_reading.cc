#include "tailors/io/finish_reading.h"

#include <array>

namespace tailors::internal {
namespace {

// A folder may mix formats, so an option that is for another format is no error.
void WarnOfIdleOptions(const ReadOptions& options, MatrixFile& file) {
  const std::string& format = file.origin.format;
  const bool has_ids = !file.origin.ids.empty();
  if (options.ids != Ids::kZero && !has_ids)
    file.warnings.push_back("ids has no effect: it is for edge lists, and this is " + format);
  // In the order of Format. The edges of an array may run either way.
  constexpr std::array kFormatsRead = {"",         "matrix-market", "edge-list",
                                       "triplets", "dense",         "adjacency-list",
                                       "metis",    "edge-index",    "edge-list"};
  if (options.format != Format::kDetect &&
      format != kFormatsRead[static_cast<size_t>(options.format)] && format != "edge-index" &&
      (format != "safetensors" || options.format != Format::kDense)) {
    file.warnings.push_back("format has no effect: the file's content shows it to be " + format);
  }
  if (options.groups > 1 && file.origin.groups == 1)
    file.warnings.push_back("groups has no effect: it is for a tensor of weights, and this is " +
                            format);
  if (!options.columns.empty() && !file.columns_chosen) {
    file.warnings.push_back("columns has no effect: it is for tables of text, and this is " +
                            format);
  }
}

// Applies `undirected`, for the formats whose readers do not.
absl::Status Mirror(const ReadOptions& options, MatrixFile& file) {
  const Pattern& pattern = file.matrix.ByRows();
  if (pattern.rows() != pattern.cols()) {
    file.warnings.emplace_back("undirected has no effect: the matrix is not square");
    return absl::OkStatus();
  }
  TAILORS_RETURN_IF_ERROR(
      options.CheckSize(pattern.rows(), pattern.cols(), 2 * pattern.nonzeros()));
  Buffer<Entry> entries;
  entries.reserve(pattern.nonzeros());
  for (Index row = 0; row < pattern.rows(); ++row) {
    for (const Index col : pattern.Row(row)) entries.push_back({row, col});
  }
  file.matrix =
      Matrix::FromEntries(pattern.rows(), pattern.cols(), std::move(entries), Storage::kSymmetric);
  file.origin.nonzeros = file.matrix.nonzeros();
  file.origin.undirected = true;
  return absl::OkStatus();
}

}  // namespace

absl::Status FinishReading(const std::string& name, const ReadOptions& options, MatrixFile& file) {
  if (!options.member.empty() && file.origin.member.empty()) {
    return Failure(
        name,
        ": --member is for archives and files of several variables or layers, and this is neither");
  }
  if (options.undirected && !file.origin.undirected)
    TAILORS_RETURN_IF_ERROR(At(name, Mirror(options, file)));
  WarnOfIdleOptions(options, file);
  for (std::string& warning : file.warnings) warning = absl::StrCat(name, ": ", warning);
  return absl::OkStatus();
}

}  // namespace tailors::internal
