#ifndef TAILORS_SWEEP_SUMMARY_FILE_H_
#define TAILORS_SWEEP_SUMMARY_FILE_H_

#include <bitset>
#include <map>
#include <string>
#include <vector>

#include "tailors/base/files.h"
#include "tailors/sweep/summary.h"

namespace tailors::internal {

// Parses a row of a sweep, but skips its histograms. They are half of its text, and no mean or CSV
// cell needs them.
absl::StatusOr<RunResult> ReadRowWithoutHistograms(absl::string_view text);

// Writes a sweep's summary.json, in memory that hardly grows with the grid.
//
// The summary goes point by point, but the rows come matrix by matrix. So the points are taken in
// blocks. The first block, which is the whole of most grids, is summed up as its rows come. For the
// others only the places of their rows in results.jsonl are noted, and each is read back in turn.
class SummaryFile {
 public:
  static constexpr size_t kBlockPoints = 1024;

  // Takes each row, in the order of results.jsonl. `bytes` are those of its line there.
  void Add(size_t input, size_t point, size_t bytes, const RunResult& run);

  // Adds the points' means to `summary`, and writes it to `file`. FinishedRows::Account() must have
  // filled in the rest of it.
  absl::Status Write(const std::string& results_path, SweepSummary& summary,
                     AtomicFile& file) const;

 private:
  // The rows of one matrix in one block, which are consecutive lines.
  struct Lines {
    size_t input = 0;
    Count offset = 0;
    size_t bytes = 0;
    std::bitset<kBlockPoints> points{};
  };

  static absl::StatusOr<std::vector<PointMeans>> ReadBlock(const File& results,
                                                           const std::vector<Lines>& block);

  GridMeans first_block_;
  std::map<size_t, std::vector<Lines>> later_blocks_;
  Count offset_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SUMMARY_FILE_H_
