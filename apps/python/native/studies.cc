#include "apps/python/native/bindings.h"
#include "apps/python/native/call.h"
#include "tailors/base/files.h"
#include "tailors/base/memory.h"
#include "tailors/report/dashboard/dashboard.h"
#include "tailors/report/dashboard/dashboard_data.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/compare_table.h"
#include "tailors/report/documents/network_document.h"
#include "tailors/report/documents/network_table.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/merge.h"
#include "tailors/sweep/prepare.h"
#include "tailors/sweep/read_folder.h"
#include "tailors/sweep/runner.h"

namespace tailors::internal::python {
namespace {

// The sweep itself streams its rows, but pandas then reads them all.
void WarnOfALargeFrame(const PreparedSweep& sweep, const Messages& messages) {
  constexpr Count kBytesOfARow = 8000;  // Measured while pandas reads the CSV.
  const Count bytes = kBytesOfARow * sweep.matrices.size() * sweep.points.size() *
                      sweep.points[0].VariantsToRun().size();
  if (bytes <= MemoryLimitBytes()) return;
  messages.warn(absl::StrCat("the sweep's DataFrame will need about ",
                             FormatBytes(static_cast<double>(bytes)),
                             ", which is more than there is. Give out=FOLDER to keep the rows, and "
                             "read its results.csv in parts"));
}

// Runs a sweep into `folder`. Returns how many rows there are, and how many of them were computed
// and reused. If `designs` is given, it holds the names of the designs to compare and of their
// baseline.
py::tuple SweepJob(Call& call, const std::vector<std::string>& paths,
                   const std::vector<std::string>& axes, const std::string& folder,
                   const std::map<std::string, std::string>& revisions,
                   const std::optional<std::pair<std::vector<std::string>, std::string>>& designs,
                   bool is_network) {
  SweepProgress done;
  const SweepSummary summary = call.Do([&]() -> absl::StatusOr<SweepSummary> {
    JobStage stage("planning the sweep", 0);
    std::optional<ComparedDesigns> compared;
    if (designs) compared = {designs->first, designs->second};
    TAILORS_ASSIGN_OR_RETURN(
        const PreparedSweep sweep,
        is_network ? PrepareNetwork(paths, axes, compared, folder, call.given())
        : compared ? PrepareComparison(paths, axes, *compared, folder, call.given())
                   : PrepareSweep(paths, axes, folder, call.given()));
    if (!is_network && !compared) WarnOfALargeFrame(sweep, call.given().messages());
    TAILORS_ASSIGN_OR_RETURN(const Plan plan, sweep.PlanFor(1, revisions));
    TAILORS_ASSIGN_OR_RETURN(const FolderLock lock, FolderLock::ForSweep(folder, 1, 1));
    SweepOptions options;
    options.folder = folder;
    options.memory_bytes = sweep.points[0].reader.memory_bytes;
    options.on_warning = call.given().messages().warn;
    options.on_progress = [&](const SweepProgress& now) {
      stage.Set({now.Text(), now.work_done + now.work_skipped, now.work});
    };
    TAILORS_ASSIGN_OR_RETURN(done, RunShard(plan, sweep.points, options));
    return MergeShards(plan, {folder}, folder, /*check_inputs=*/false);
  });
  return py::make_tuple(summary.rows, done.computed_rows, done.reused_rows);
}

// The table and the CSV of a comparison, from its JSON.
py::tuple ShowComparison(const std::string& document) {
  const Comparison comparison =
      OrRaise(ReadComparison(OrRaise(ParseJson(document, "the comparison"))));
  return py::make_tuple(ToPython(TableOf(comparison)), ToPython(CsvOf(comparison)));
}

// The same for a network.
py::tuple ShowNetwork(const std::string& document) {
  const Network network = OrRaise(ReadNetwork(OrRaise(ParseJson(document, "the network"))));
  return py::make_tuple(ToPython(TableOf(network)), ToPython(CsvOf(network)));
}

// Makes the dashboard, and writes it to `out` unless that is empty. Each of `sources` is either a
// key of `runs`, which holds results that are in memory, or the path of stored results.
py::str ReportJob(Call& call, const std::vector<std::string>& sources,
                  const std::map<std::string, std::vector<const HeldRun*>>& runs,
                  const std::string& out) {
  std::map<const RunResult*, const Workload*> workloads;
  const auto read = [&](const std::string& source,
                        RunVisitor visit) -> absl::StatusOr<StoredResults> {
    if (!runs.contains(source)) {
      TAILORS_RETURN_IF_ERROR(CheckDistinct(source, out));
      return ReadLatestResults(source, visit);
    }
    for (const HeldRun* held : runs.at(source)) {
      TAILORS_RETURN_IF_ERROR(CheckDistinct(held->run.workload.a.path, out));
      if (held->workload) workloads[&held->run] = &*held->workload;
      if (!visit(held->run)) break;
    }
    return StoredResults{source, std::nullopt, {}};
  };
  return ToPython(call.Do([&]() -> absl::StatusOr<std::string> {
    const JobStage stage("making the page", 0);
    TAILORS_ASSIGN_OR_RETURN(const PageData data,
                             DashboardData(sources, read, {.held = [&](const RunResult& run) {
                                             return workloads[&run];
                                           }}));
    call.given().messages().Warn(data.rest.at("missing"));
    TAILORS_ASSIGN_OR_RETURN(std::string page, PageOf(data));
    if (!out.empty()) TAILORS_RETURN_IF_ERROR(WriteFile(out, page));
    return page;
  }));
}

}  // namespace

void BindStudies(py::module_& module) {
  module.def("sweep", SweepJob);
  module.def("show_comparison", ShowComparison);
  module.def("show_network", ShowNetwork);
  module.def("report", ReportJob);
  module.def("check_writable", [](const std::string& path) { OrRaise(CheckWritable(path)); });
}

}  // namespace tailors::internal::python
