#include <numeric>

#include "bench/cases.h"
#include "tailors/engine/tracer.h"
#include "tailors/matrix/generate.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/swiftiles.h"

namespace tailors::internal::bench {
namespace {

// A brute-force search for the largest square tile that never overbooks. It tries every side from
// the largest down, and counts all the tiles of each with the library's parallel ExtractTiles().
void TimeFullSearch(benchmark::State& state, const Subject& subject) {
  const Pattern& operand = subject.matrix().ByRows();
  const Shape whole = WholeOf(operand);
  Shape shape;
  while (state.KeepRunning()) {
    for (Index side = std::max(whole.rows, whole.k); side > 0; --side) {
      shape = {std::min(side, whole.rows), std::min(side, whole.k)};
      const TileSet tiles =
          ExtractTiles(operand, NestOf(operand, whole, shape), Detail::kOccupancy);
      if (std::all_of(tiles.occupancy.begin(), tiles.occupancy.end(),
                      [&](Count occupancy) { return occupancy <= subject.capacity; }))
        break;
    }
  }
  state.counters = {{"rows", shape.rows}, {"k", shape.k}};
}

void TimeSwiftiles(benchmark::State& state, Count rows, ShapeRule rule) {
  const Matrix matrix = Generate({"uniform", rows, 0, 10 * rows}).value();
  TileRequest request(matrix.ByRows(), 4096, {.shape = rule});
  Tax tax;
  while (state.KeepRunning()) {
    ++request.options.seed;  // Other tiles each time, so that they are not all in cache.
    benchmark::DoNotOptimize(SwiftilesTiler(request, tax));
  }
}

// Times a replay of about 10,000 tiles, over both levels and operands, a tenth of them overbooked.
// With `plain_pass` it times the baseline instead: one sum over those tiles' occupancies.
void TimeTraceReplay(benchmark::State& state, bool plain_pass,
                     Schedule schedule = Schedule::kGangs) {
  Tracer tracer(Workload(Generate({"rmat", 1 << 16, 0, 1'000'000}).value()), {});
  const auto trace =
      tracer
          .Complete(Tiling{{8192, 8192, 8192}, {900, 900, 900}}, Settings(), Coverage::kAnyBuffers)
          .value();
  const WorkloadFacts facts = tracer.Facts({});
  const Count glb = trace->b->glb.occupancies.Percentile(90);
  const Count pe = trace->a->pe.occupancies.Percentile(90);
  Architecture architecture = DefaultArchitecture();
  architecture.capacities = {glb, glb, pe, pe};
  architecture.schedule = schedule;
  if (schedule != Schedule::kGangs) architecture.glb_outputs = Architecture::kUnlimitedOutputs;
  std::vector<uint32_t> occupancies;
  for (const LevelTrace* level : {&trace->a->glb, &trace->b->glb, &trace->a->pe, &trace->b->pe}) {
    occupancies.insert(occupancies.end(), level->tiles.occupancy.begin(),
                       level->tiles.occupancy.end());
  }
  while (state.KeepRunning()) {
    if (plain_pass) {
      benchmark::DoNotOptimize(std::accumulate(occupancies.begin(), occupancies.end(), Count{0}));
    } else {
      benchmark::DoNotOptimize(Evaluate(facts, *trace, architecture));
    }
  }
  state.counters["tiles"] = static_cast<double>(occupancies.size());
}

}  // namespace

void AddBaselineCases(const Subject& subject) {
  // The full search costs the nonzeros times the rows, so it runs only on small matrices.
  constexpr Count kMostSteps = 30'000'000'000;
  if (!subject.path.empty() && subject.matrix().nonzeros() * subject.matrix().rows() < kMostSteps) {
    AddCase("baseline/full-search/" + subject.name,
            [&](benchmark::State& state) { TimeFullSearch(state, subject); });
  }
#ifdef TAILORS_HAS_GRAPHBLAS
  AddCase("baseline/graphblas/" + subject.name,
          [&](benchmark::State& state) { TimeGraphBlas(state, subject.matrix()); });
#endif
}

void AddTargetCases() {
  for (const Count millions : {Count{1}, Count{10}}) {
    for (const ShapeRule rule : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
      AddCase(absl::StrCat("target/swiftiles/", rule == ShapeRule::kSquare ? "square/" : "k-first/",
                           millions, "M"),
              [=](benchmark::State& state) { TimeSwiftiles(state, millions * 100'000, rule); });
    }
  }
  AddCase("target/replay", [](benchmark::State& state) { TimeTraceReplay(state, false); });
  AddCase("target/replay-whole-run",
          [](benchmark::State& state) { TimeTraceReplay(state, false, Schedule::kWholeRun); });
  AddCase("target/plain-pass", [](benchmark::State& state) { TimeTraceReplay(state, true); });
}

}  // namespace tailors::internal::bench
