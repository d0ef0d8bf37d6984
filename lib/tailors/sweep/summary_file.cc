#include "tailors/sweep/summary_file.h"

#include <utility>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/parallel.h"
#include "tailors/report/documents/run_document.h"

namespace tailors::internal {

absl::StatusOr<RunResult> ReadRowWithoutHistograms(absl::string_view text) {
  const auto wanted = [](int /*depth*/, Json::parse_event_t event, Json& value) {
    return event != Json::parse_event_t::key || value.get_ref<const std::string&>() != "histogram";
  };
  return ReadRunDocument(Json::parse(text.begin(), text.end(), wanted, /*allow_exceptions=*/false));
}

void SummaryFile::Add(size_t input, size_t point, size_t bytes, const RunResult& run) {
  const Count offset = std::exchange(offset_, offset_ + bytes);
  if (point < kBlockPoints) return first_block_.Add(point, run);
  std::vector<Lines>& block = later_blocks_[point / kBlockPoints];
  if (block.empty() || block.back().input != input) block.push_back({input, offset});
  block.back().bytes += bytes;
  block.back().points.set(point % kBlockPoints);
}

absl::StatusOr<std::vector<PointMeans>> SummaryFile::ReadBlock(const File& results,
                                                               const std::vector<Lines>& block) {
  GridMeans means;
  for (const Lines& lines : block) {
    TAILORS_ASSIGN_OR_RETURN(const std::string text, results.ReadAt(lines.offset, lines.bytes));
    const std::vector<absl::string_view> rows = absl::StrSplit(text, '\n', absl::SkipEmpty());
    if (rows.size() != lines.points.count())
      return Failure(results.name(), ": it changed while it was read");
    absl::Status status;
    size_t point = 0;
    MapInOrder(
        rows.size(), [&](size_t i) { return ReadRowWithoutHistograms(rows[i]); },
        [&](size_t /*i*/, const absl::StatusOr<RunResult>& run) {
          while (!lines.points[point]) ++point;
          if (run.ok()) means.Add(point, *run);
          status.Update(run.status());
          ++point;
        });
    TAILORS_RETURN_IF_ERROR(At(results.name(), status));
  }
  return means.Points();
}

absl::Status SummaryFile::Write(const std::string& results_path, SweepSummary& summary,
                                AtomicFile& file) const {
  // The document ends with its list of points, which is still empty.
  const std::string head = DumpJson(DocumentOf(summary), true);
  TAILORS_RETURN_IF_ERROR(file.Write(absl::StripSuffix(head, "]\n}")));
  const auto write = [&](std::vector<PointMeans> points) {
    absl::Status status;
    MapInOrder(
        points.size(),
        [&](size_t i) {
          return absl::StrReplaceAll("\n" + DumpJson(JsonOf(points[i]), true), {{"\n", "\n    "}});
        },
        [&](size_t i, const std::string& text) {
          if (status.ok())
            status = file.Write(summary.points.empty() && i == 0 ? text : "," + text);
        });
    summary.AddPoints(std::move(points));
    return status;
  };
  TAILORS_RETURN_IF_ERROR(write(first_block_.Points()));
  for (const auto& [number, block] : later_blocks_) {
    TAILORS_ASSIGN_OR_RETURN(const File results, File::OpenInput(results_path));
    TAILORS_ASSIGN_OR_RETURN(std::vector<PointMeans> points, ReadBlock(results, block));
    TAILORS_RETURN_IF_ERROR(write(std::move(points)));
  }
  return file.Write(summary.points.empty() ? "]\n}\n" : "\n  ]\n}\n");
}

}  // namespace tailors::internal
