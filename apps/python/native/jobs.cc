#include "apps/python/native/bindings.h"
#include "apps/python/native/call.h"
#include "apps/python/native/operands.h"
#include "apps/python/native/patterns.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/base/stopwatch.h"
#include "tailors/base/typed_text.h"
#include "tailors/engine/index_widths.h"
#include "tailors/engine/replay.h"
#include "tailors/engine/run.h"
#include "tailors/engine/trace_file.h"
#include "tailors/report/documents/size_views.h"
#include "tailors/report/documents/tile_views.h"
#include "tailors/report/documents/verify_views.h"
#include "tailors/report/explain/order_notes.h"
#include "tailors/report/explain/storage_notes.h"

namespace tailors::internal::python {
namespace {

struct HeldTrace {
  static absl::StatusOr<HeldTrace> Of(Trace trace, std::string name,
                                      std::optional<Workload> workload) {
    absl::StatusOr<Settings> settings = SettingsOf(trace);
    TAILORS_RETURN_IF_ERROR(At(name, settings.status()));
    return HeldTrace{std::make_shared<const Trace>(std::move(trace)), *std::move(settings),
                     std::move(name), std::move(workload)};
  }

  std::shared_ptr<const Trace> trace;
  Settings settings;
  std::string name;
  std::optional<Workload> workload;  // As in a HeldRun.
  // Whether the last replay was quick. If so, the next one is not given a thread of its own.
  bool replays_briefly = false;
};

std::optional<Workload> IfInMemory(const Loaded& loaded) {
  return loaded.in_memory() ? std::optional(loaded.tracer.workload()) : std::nullopt;
}

template <typename Result>
py::tuple DocumentAndTable(const Result& result) {
  return py::make_tuple(ToPython(DocumentOf(result)), ToPython(TableOf(result)));
}

Count CapacityOf(const char* argument, const std::string& text) {
  const absl::StatusOr<Count> count = RequireCount(text, kBufferKilo);
  if (!count.ok()) Raise(At(argument, count.status()));
  return *count;
}

HeldRun RunJob(Call& call, const Operands& operands) {
  return call.Do([&]() -> absl::StatusOr<HeldRun> {
    TAILORS_ASSIGN_OR_RETURN(const Settings settings,
                             call.given().ResolveFor(kAllStages, operands.Defaults()));
    const Stopwatch stopwatch;
    TAILORS_ASSIGN_OR_RETURN(const auto loaded, operands.Open(settings, call.given().messages()));
    TAILORS_ASSIGN_OR_RETURN(TracedRun traced,
                             RunAndTime(loaded->tracer, settings, stopwatch.Seconds()));
    call.given().messages().Warn(WarningsOf(traced.run));
    return HeldRun{std::move(traced.run), std::make_shared<const Trace>(std::move(traced.trace)),
                   IfInMemory(*loaded)};
  });
}

HeldTrace TraceJob(Call& call, const Operands& operands) {
  return call.Do([&]() -> absl::StatusOr<HeldTrace> {
    TAILORS_ASSIGN_OR_RETURN(const Settings settings,
                             call.given().ResolveFor(kAllStages, operands.Defaults()));
    TAILORS_ASSIGN_OR_RETURN(const auto loaded, operands.Open(settings, call.given().messages()));
    TAILORS_ASSIGN_OR_RETURN(Trace trace,
                             TraceVariants(loaded->tracer, settings, Coverage::kAnyBuffers));
    call.given().messages().Warn(IndexWarnings(trace, settings));
    return HeldTrace::Of(std::move(trace), loaded->name, IfInMemory(*loaded));
  });
}

HeldTrace ReadTraceJob(Call& call, const std::string& path) {
  return call.Do([&]() -> absl::StatusOr<HeldTrace> {
    TAILORS_ASSIGN_OR_RETURN(Trace trace, ReadTrace(path));
    return HeldTrace::Of(std::move(trace), path, std::nullopt);
  });
}

void WriteTraceJob(const HeldTrace& held, Call& call, const std::string& path) {
  call.Do([&]() -> absl::Status {
    const WorkloadFacts& workload = held.trace->workload;
    TAILORS_RETURN_IF_ERROR(CheckDistinct(workload.a.path, path));
    if (workload.b) TAILORS_RETURN_IF_ERROR(CheckDistinct(workload.b->path, path));
    TAILORS_ASSIGN_OR_RETURN(const std::string bytes, EncodeTrace(*held.trace));
    return WriteFile(path, bytes);
  });
}

HeldRun ReplayJob(HeldTrace& held, Call& call) {
  constexpr double kBriefSeconds = 0.05;
  const Stopwatch stopwatch;
  RunResult run = call.Do(
      [&] {
        absl::StatusOr<RunResult> replayed =
            ReplayAsGiven(*held.trace, held.settings, held.name, call.given());
        if (replayed.ok()) call.given().messages().Warn(WarningsOf(*replayed));
        return replayed;
      },
      held.replays_briefly && !call.has_functions());
  run.timing = WallClock{0, std::nullopt, stopwatch.Seconds(), {}};
  held.replays_briefly = run.timing->replay_seconds < kBriefSeconds;
  return {std::move(run), held.trace, held.workload};
}

// A tiler's document and table, and a function that counts its tiles again.
py::tuple ShownTiler(const TileResult& result) {
  const auto occupancies = [tiled = result.tiled.value(), tile = result.tile](Call& later) {
    const TileSet tiles = later.Do([&]() -> absl::StatusOr<TileSet> {
      return TilesOfShape(tiled.a(), WholeOf(tiled.a()), tile.rows, tile.k);
    });
    return BytesOf<uint32_t>(tiles.occupancy);
  };
  return py::make_tuple(DocumentAndTable(result), py::cpp_function(occupancies));
}

// Returns ShownTiler() of each tiler, and one table of them all.
py::tuple TileJob(Call& call, const Operands& operands, const std::vector<std::string>& strategies,
                  const std::string& capacity_text, Count repeats) {
  const Count capacity = CapacityOf("capacity", capacity_text);
  std::vector<TileResult> results;
  call.Do([&]() -> absl::Status {
    TAILORS_ASSIGN_OR_RETURN(
        const Settings settings,
        ResolveForTiling(call.given(), strategies, capacity, operands.Defaults()));
    TAILORS_ASSIGN_OR_RETURN(const auto loaded, operands.Open(settings, call.given().messages()));
    for (const std::string& strategy : settings.variants) {
      TAILORS_ASSIGN_OR_RETURN(TileResult result,
                               TileOperand(loaded->a, strategy, capacity, settings, repeats));
      results.push_back(std::move(result));
    }
    return absl::OkStatus();
  });
  py::list shown;
  for (const TileResult& result : results) shown.append(ShownTiler(result));
  return py::make_tuple(shown, ToPython(TableOfTilers(results)));
}

py::bytearray ReorderJob(Call& call, const Operands& operands) {
  const std::shared_ptr<const RowOrder> order =
      call.Do([&]() -> absl::StatusOr<std::shared_ptr<const RowOrder>> {
        TAILORS_ASSIGN_OR_RETURN(const Settings settings,
                                 call.given().ResolveForOrdering(operands.Defaults()));
        TAILORS_ASSIGN_OR_RETURN(const auto loaded,
                                 operands.Open(settings, call.given().messages()));
        std::shared_ptr<const RowOrder> found = loaded->tracer.OrderUnder(settings);
        for (const Note& note : NotesOnTheOrder(found->facts)) {
          if (note.code == kHubsPassedOverNote) call.given().messages().warn(note.Sentence());
        }
        return found;
      });
  return BytesOf<Index>(order->rows);
}

py::tuple SizeJob(Call& call, const Operands& operands, const std::string& buffer,
                  const std::string& within, const std::string& min_capacity, bool full_curve) {
  SizeRequest request{buffer, ParseShare(within).value_or(-1),
                      CapacityOf("min_capacity", min_capacity)};
  if (full_curve) request.far_points = FarPoints::kInFull;
  if (const std::optional<std::string> warning = MissingPercentWarning(within, "'"))
    call.given().messages().warn("within=" + *warning);
  return DocumentAndTable(call.Do([&]() -> absl::StatusOr<SizeResult> {
    TAILORS_ASSIGN_OR_RETURN(const Settings settings,
                             ResolveForSizing(call.given(), request, operands.Defaults()));
    TAILORS_ASSIGN_OR_RETURN(const auto loaded, operands.Open(settings, call.given().messages()));
    return SizeBuffer(loaded->tracer, settings, request);
  }));
}

py::tuple VerifyJob(Call& call, const Operands& operands, bool timing, bool values,
                    std::optional<Count> max_steps) {
  return DocumentAndTable(call.Do([&]() -> absl::StatusOr<VerifyResult> {
    TAILORS_ASSIGN_OR_RETURN(const Settings settings, call.given().Resolve(operands.Defaults()));
    call.given().WarnOfUnused(ForVerifying(settings));
    TAILORS_ASSIGN_OR_RETURN(const auto loaded, operands.Open(settings, call.given().messages()));
    TAILORS_ASSIGN_OR_RETURN(
        VerifyResult verdict,
        VerifyVariants(loaded->tracer, settings,
                       {max_steps.value_or(kMaxSimulatedSteps), timing, values}));
    call.given().messages().Warn(verdict.warnings);
    return verdict;
  }));
}

}  // namespace

void BindJobs(py::module_& module) {
  py::class_<HeldTrace>(module, "Trace")
      .def("name", [](const HeldTrace& held) { return ToPython(held.trace->workload.name); })
      .def("settings", [](const HeldTrace& held) { return ToPython(held.settings.ToJson()); })
      .def("write", WriteTraceJob)
      .def("replay", ReplayJob);
  module.def("run", RunJob);
  module.def("trace", TraceJob);
  module.def("read_trace", ReadTraceJob);
  module.def("tile", TileJob);
  module.def("reorder", ReorderJob);
  module.def("size", SizeJob);
  module.def("verify", VerifyJob);
}

}  // namespace tailors::internal::python
