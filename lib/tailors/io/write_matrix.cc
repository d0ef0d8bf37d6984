#include "tailors/io/write_matrix.h"

#include <atomic>
#include <charconv>

#include "absl/strings/match.h"
#include "tailors/base/files.h"
#include "tailors/base/parallel.h"
#include "tailors/io/gzip.h"

namespace tailors::internal {
namespace {

void FormatRows(const Pattern& pattern, Index first, Index last, std::string& text) {
  constexpr size_t kMaxDigits = 10;
  text.resize((pattern.Offset(last) - pattern.Offset(first)) * 2 * (kMaxDigits + 1));
  char* out = text.data();
  for (Index row = first; row < last; ++row) {
    for (const Index col : pattern.Row(row)) {
      out = std::to_chars(out, out + kMaxDigits, row + 1).ptr;
      *out++ = ' ';
      out = std::to_chars(out, out + kMaxDigits, col + 1).ptr;
      *out++ = '\n';
    }
  }
  text.resize(static_cast<size_t>(out - text.data()));
}

}  // namespace

absl::Status WriteMatrixMarket(const Pattern& pattern, absl::string_view comment,
                               const std::string& path) {
  const bool compress = absl::EndsWith(path, ".gz");
  TAILORS_ASSIGN_OR_RETURN(AtomicFile file, AtomicFile::Create(path));
  const std::string header =
      absl::StrCat("%%MatrixMarket matrix coordinate pattern general\n% ", comment, "\n",
                   pattern.rows(), " ", pattern.cols(), " ", pattern.nonzeros(), "\n");
  absl::Status status = file.Write(compress ? Gzip(header) : header);

  const std::vector<Index> cuts = pattern.CutRows(Count{1} << 16);
  std::vector<std::pair<size_t, std::string>> pieces(PipelineSlots());
  size_t next = 0;
  std::atomic<bool> failed = false;
  RunPipeline(
      pieces.size(),
      [&](size_t slot) {
        pieces[slot].first = next++;
        return next < cuts.size() && !failed;
      },
      [&](size_t slot) {
        auto& [index, text] = pieces[slot];
        FormatRows(pattern, cuts[index], cuts[index + 1], text);
        if (compress) text = Gzip(text);
      },
      [&](size_t slot) {
        status.Update(file.Write(pieces[slot].second));
        failed = !status.ok();
      });
  return status.ok() ? file.Commit() : status;
}

}  // namespace tailors::internal
