#include "bench/cases.h"
#include "tailors/engine/run.h"
#include "tailors/engine/tracer.h"
#include "tailors/io/read_matrix.h"
#include "tailors/model/buffer_stats.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/tiler_registry.h"

namespace tailors::internal::bench {
namespace {

void CountItems(benchmark::State& state, Count each) {
  state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(each));
}

std::string TextOf(const Pattern& pattern) {
  std::string text =
      absl::StrCat("%%MatrixMarket matrix coordinate pattern general\n", pattern.rows(), " ",
                   pattern.cols(), " ", pattern.nonzeros(), "\n");
  for (Index row = 0; row < pattern.rows(); ++row) {
    for (const Index col : pattern.Row(row)) absl::StrAppend(&text, row + 1, " ", col + 1, "\n");
  }
  return text;
}

void TimeReader(benchmark::State& state, const Subject& subject) {
  const std::string text = subject.path.empty() ? TextOf(subject.matrix().ByRows()) : "";
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(subject.path.empty() ? ParseMatrix(text, subject.name)
                                                  : ReadMatrix(subject.path));
  }
  CountItems(state, subject.matrix().nonzeros());
}

void TimeExtraction(benchmark::State& state, const Pattern& operand, Index side, Detail detail) {
  const Nest nest = NestOf(operand, WholeOf(operand), {side, side});
  while (state.KeepRunning()) benchmark::DoNotOptimize(ExtractTiles(operand, nest, detail));
  CountItems(state, operand.nonzeros());
  state.counters["side"] = side;
  state.counters["tiles"] = static_cast<double>(ExtractTiles(operand, nest).size());
}

void TimeTiler(benchmark::State& state, const Subject& subject, const Tiler& tiler,
               ShapeRule rule) {
  const Pattern& operand = subject.matrix().ByRows();
  const TileRequest request(operand, subject.capacity, {.shape = rule, .y = subject.y});
  Shape shape;
  Tax tax;
  while (state.KeepRunning()) shape = SizeOperand(tiler, request, tax = {});
  const BufferStats stats =
      StatsOf(OccupanciesAt(operand, shape), BufferSpec(Idiom::kBuffet, subject.capacity, 0), {});
  state.counters = {{"rows", shape.rows},
                    {"k", shape.k},
                    {"capacity", static_cast<double>(subject.capacity)},
                    {"y", subject.y},
                    {"overbooked", stats.overbooking_rate},
                    {"utilisation", stats.utilisation},
                    {"tax_tiles", static_cast<double>(tax.tiles)}};
}

void TimeOutputs(benchmark::State& state, const Matrix& matrix, Counting method) {
  const Workload workload(matrix);
  // This transposes the matrix before the timing starts, as the GraphBLAS baseline does.
  benchmark::DoNotOptimize(workload.Multiplies());
  Estimate count;
  while (state.KeepRunning()) count = OutputCounter(workload).Nonzeros({method});
  state.counters["outputs"] = static_cast<double>(count.value);
}

void TimeSpills(benchmark::State& state, const Matrix& matrix) {
  Tracer tracer(Workload(matrix), {});
  CountCache cache;
  const TilingTrace tiles = tracer.Tiles(tracer.Choose("dense", {}, {})->tiling).value();
  const OutputCounter counter(tracer.workload());
  while (state.KeepRunning())
    benchmark::DoNotOptimize(
        DataflowOf({}).CountSpills({counter, tiles, {}, {.outputs = {}}, cache}));
}

void TimeReplay(benchmark::State& state, const Subject& subject, const Settings& settings) {
  Tracer tracer(Workload(subject.matrix()), {});
  // Only a trace made with kAnyBuffers keeps its samples of the schedule. A replay must time those
  // again, which is part of what is measured here.
  const Trace trace = TraceVariants(tracer, settings, Coverage::kAnyBuffers).value();
  while (state.KeepRunning()) {
    for (const VariantTrace& variant : trace.variants) {
      benchmark::DoNotOptimize(Evaluate(trace.workload, *variant.tiles, settings.architecture));
    }
  }
}

}  // namespace

void AddStageCases(const Subject& subject) {
  using benchmark::State;
  const auto add = [&](const std::string& stage, const std::function<void(State&)>& run) {
    AddCase(absl::StrCat(stage, "/", subject.name), run);
  };
  add("read", [&](State& state) { TimeReader(state, subject); });
  add("transpose", [&](State& state) {
    const Pattern& pattern = subject.matrix().ByRows();
    while (state.KeepRunning()) benchmark::DoNotOptimize(Transpose(pattern));
  });
  for (const Detail detail : {Detail::kOccupancy, Detail::kFibers}) {
    const std::string stage = detail == Detail::kFibers ? "extract/fibers/" : "extract/occupancy/";
    add(stage + "128", [&, detail](State& state) {
      TimeExtraction(state, subject.matrix().ByRows(), 128, detail);
    });
    add(stage + "large", [&, detail](State& state) {
      TimeExtraction(state, subject.matrix().ByRows(), subject.matrix().rows() / 16 + 1, detail);
    });
  }
  for (const std::string& name : TilerNames()) {
    const Tiler tiler = FindTiler(name).value();
    add("tiler/" + name + "/k-first",
        [&, tiler](State& state) { TimeTiler(state, subject, tiler, ShapeRule::kKFirst); });
    add("tiler/" + name + "/square",
        [&, tiler](State& state) { TimeTiler(state, subject, tiler, ShapeRule::kSquare); });
  }
  add("outputs/exact",
      [&](State& state) { TimeOutputs(state, subject.matrix(), Counting::kExact); });
  add("outputs/sampled",
      [&](State& state) { TimeOutputs(state, subject.matrix(), Counting::kSampled); });
  add("outputs/spilled", [&](State& state) { TimeSpills(state, subject.matrix()); });
  add("replay", [&](State& state) {
    Settings settings;
    settings.architecture.capacities = {subject.capacity, subject.capacity,
                                        CeilDiv(subject.capacity, 16),
                                        CeilDiv(subject.capacity, 16)};
    TimeReplay(state, subject, settings);
  });
  add("replay-default-machine", [&](State& state) { TimeReplay(state, subject, Settings()); });
}

}  // namespace tailors::internal::bench
