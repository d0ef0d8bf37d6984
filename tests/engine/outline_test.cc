#include "nlohmann/json.hpp"
#include "tailors/engine/run.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/study/sizing.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

std::vector<std::array<Count, 5>> SumsOf(const LevelTrace& level) {
  std::vector<std::array<Count, 5>> sums = {{level.fullest_strip}};
  for (const Slab& slab : level.slabs)
    sums.push_back({slab.tiles, slab.nonzeros, slab.fibers, slab.row_groups, slab.parents});
  for (Count above = 0; above <= level.occupancies.max(); ++above)
    sums.push_back({level.occupancies.TilesAbove(above), level.occupancies.NonzerosAbove(above)});
  return sums;
}

void ExpectTheWholeTracesSums(const Workload& workload, const Tiling& tiling) {
  const SharedOperand whole = Tracer(workload, {}).Tiles(tiling).value().a;
  const SharedOperand outline = OutlineOperand(workload.a(), std::get<Nest>(whole->cut));
  EXPECT_EQ(outline->pe.tiles.grid, whole->pe.tiles.grid);
  EXPECT_EQ(SumsOf(outline->pe), SumsOf(whole->pe));
  EXPECT_EQ(SumsOf(outline->glb), SumsOf(whole->glb));
  EXPECT_TRUE(!outline->has_glb_tiles() || outline->glb.tiles.size() == 0 ||
              outline->glb.tiles == whole->glb.tiles);
  const SharedOperand gridless = OutlineOperand(workload.a(), std::get<Nest>(whole->cut), false);
  EXPECT_EQ(SumsOf(gridless->pe), SumsOf(whole->pe));
  EXPECT_EQ(SumsOf(gridless->glb), SumsOf(whole->glb));
}

TEST(Outline, HasTheSumsOfTheWholeTrace) {
  Random random(7);
  for (int trial = 0; trial < 200; ++trial) {
    const Workload workload = RandomWorkload(random, 30);
    ExpectTheWholeTracesSums(workload, RandomTiling(random, workload));
  }
  const Workload in_batches(Synthetic("rmat", 10'000, 120'000));
  for (const char* tiles : {"70,90,80:16,20,9", "500,10000,500:1,3000,1", "64,64,64:64,64,64",
                            "10000,900,70:1,900,70", "10000,10000,70:3,10000,70"})
    ExpectTheWholeTracesSums(in_batches, ParseTiling(tiles).value());
}

class WholeTracer : public Tracer {
 public:
  explicit WholeTracer(const Workload& workload) : Tracer(workload, {}) {}

  absl::StatusOr<TilingTrace> TilesToScore(const Layout& layout,
                                           const Architecture& /*machine*/) override {
    return Tiles(layout);
  }
};

class OutliningTracer : public Tracer {
 public:
  explicit OutliningTracer(const Workload& workload) : Tracer(workload, {}) {
    set_most_whole_tiles(0);
  }

  absl::StatusOr<TilingTrace> TilesToScore(const Layout& layout,
                                           const Architecture& machine) override {
    absl::StatusOr<TilingTrace> tiles = Tracer::TilesToScore(layout, machine);
    outlines_ += tiles.ok() && tiles->a->outline ? 1 : 0;
    return tiles;
  }

  int outlines() const { return outlines_; }

 private:
  std::atomic<int> outlines_ = 0;
};

// Returns how many tilings were outlined.
int ExpectTheWholeTracesResult(const Workload& workload, const Settings& settings) {
  OutliningTracer outlining(workload);
  const Trace outlined = TraceVariants(outlining, settings, Coverage::kResultOnly).value();
  WholeTracer plain(workload);
  const Trace whole = TraceVariants(plain, settings).value();
  EXPECT_EQ(DumpJson(DocumentOf(ResultOf(outlined, settings).value())),
            DumpJson(DocumentOf(ResultOf(whole, settings).value())));
  return outlining.outlines();
}

TEST(Outline, GivesTheResultOfTheWholeTraceOnAnyMachine) {
  Random random(8);
  int outlined = 0;
  for (int trial = 0; trial < 240; ++trial) {
    const Workload workload =
        trial % 8 == 0 ? RandomDenseWorkload(random, 20) : RandomWorkload(random, 24);
    Settings settings = SettingsWith({"variants=fixed"});
    settings.tiles = RandomTiling(random, workload);
    settings.architecture = RandomArchitecture(random);
    if (trial % 3 != 0)
      settings.architecture.capacities = {600, 600, UpTo(random, 99), UpTo(random, 99)};
    outlined += ExpectTheWholeTracesResult(workload, settings) > 0 ? 1 : 0;
  }
  EXPECT_GT(outlined, 40);
  EXPECT_LT(outlined, 200);
}

TEST(Outline, GivesItUnderRowWiseEvenWhereTilesOverbook) {
  Random random(9);
  int outlined = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Workload workload = SparseOrDenseWorkload(random, 24);
    Settings settings = SettingsWith({"variants=fixed"});
    settings.tiles = RandomTiling(random, workload);
    Architecture& machine = settings.architecture = RandomArchitecture(random);
    machine.dataflow = LoopNest::kRowWise;
    machine.levels = Levels::kCoupled;
    machine.buffer = static_cast<Idiom>(random.Below(3));
    machine.eviction = static_cast<Eviction>(random.Below(3));
    machine.merge_ways = 2 + random.Below(12);
    outlined += ExpectTheWholeTracesResult(workload, settings) > 0 ? 1 : 0;
  }
  EXPECT_GT(outlined, 150);
}

TEST(Outline, WithoutTheTilesOfAGivesTheSameSpillsByEveryMethod) {
  for (const char* kind : {"rmat", "banded", "uniform"}) {
    const Workload workload(Synthetic(kind, 3000, 30'000));
    for (const char* counts : {"output_counts=exact", "output_counts=sampled"}) {
      for (const char* tiles : {"tiles=3000,70,90:1,70,90", "tiles=3000,900,3000:1,900,3000"}) {
        EXPECT_TRUE(ExpectTheWholeTracesResult(
            workload, SettingsWith({"variants=fixed", "dataflow=row-wise", tiles, counts})));
      }
    }
  }
}

TEST(Outline, LeadsEachSearchToTheSameChoice) {
  const Matrix graph = Synthetic("rmat", 300, 1200);
  const Matrix band = Synthetic("banded", 300, 900);
  for (const Workload& workload : {Workload(graph), Workload::Product(band, graph).value()}) {
    for (const char* machine : {"dataflow=inner", "dataflow=row-wise", "guided.dataflow=true"}) {
      const Settings settings = SettingsWith({"variants=guided,tuned,best-y", "glb.capacity=400",
                                              "pe.capacity=40", "pe.count=4", machine});
      EXPECT_GT(ExpectTheWholeTracesResult(workload, settings), 3) << machine;
    }
  }
}

TEST(Outline, GivesTheSameCurveOfCapacities) {
  const Workload workload(Synthetic("rmat", 300, 1200));
  for (const char* machine : {"dataflow=inner", "dataflow=row-wise"}) {
    const auto curve = [&](Tracer& tracer) {
      const SizeResult sizes =
          SizeBuffer(tracer, SettingsWith({"variants=prescient", "pe.capacity=40", machine}),
                     {.min_capacity = 64, .far_points = FarPoints::kRough})
              .value();
      std::vector<std::pair<Count, Count>> points;
      points.reserve(sizes.results[0].curve.size());
      for (const CapacityPoint& point : sizes.results[0].curve)
        points.emplace_back(point.capacity, point.cycles);
      return points;
    };
    OutliningTracer outlining(workload);
    WholeTracer plain(workload);
    EXPECT_EQ(curve(outlining), curve(plain));
    EXPECT_GT(outlining.outlines(), 3);
  }
}

TEST(Outline, GivesItWithoutItsGlbTilesToo) {
  const Matrix graph = Synthetic("rmat", 2000, 6000);
  const Matrix band = Synthetic("banded", 2000, 5000);
  for (const Workload& workload : {Workload(graph), Workload::Product(band, graph).value()}) {
    for (const char* machine : {"pe.count=128", "pe.count=1", "pe.capacity=30", "glb.capacity.z=9",
                                "glb.capacity.z=unlimited", "levels=independent"}) {
      EXPECT_TRUE(ExpectTheWholeTracesResult(
          workload, SettingsWith({"variants=fixed", "tiles=21,17,19:5,6,4", machine})));
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
