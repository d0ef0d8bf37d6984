// The equations for time against the time simulator.
#include "tailors/dataflow/inner/check/time_simulator.h"
#include "tailors/engine/verify.h"
#include "tailors/variants/guided.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

struct BothCycles {
  double error() const { return Ratio(modelled, simulated, 1) - 1; }

  double modelled = 0;
  double simulated = 0;
};

class Stopwatches {
 public:
  explicit Stopwatches(Workload workload)
      : tracer(std::move(workload), {}),
        a_(WithValues(tracer.workload().a(), 1)),
        b_(WithValues(tracer.workload().b(), 2)) {}

  BothCycles Time(const Layout& tiling, const Settings& settings) {
    tracer.Trim();
    const Evaluation modelled = tracer.Evaluate(tiling, settings).value();
    Architecture machine = settings.architecture;
    machine.restraint = modelled.restraint;
    return {modelled.timing.total,
            inner::SimulateTime(a_, b_, tracer.Facts({}).extents, tiling, machine).value().cycles};
  }

  Tracer tracer;

 private:
  Operand a_;
  Operand b_;
};

// Bound by DRAM, by the GLB, by compute and by latency.
std::vector<Settings> MachinesOfEachKind(const Capacities& capacities) {
  std::vector<Settings> machines = {SettingsWith({"dram.bytes_per_cycle=4", "pe.count=16"}),
                                    SettingsWith({"glb.bytes_per_cycle=2", "pe.count=16"}),
                                    SettingsWith({"dram.bytes_per_cycle=1000", "pe.count=6",
                                                  "dram.latency_cycles=2", "glb.latency_cycles=1"}),
                                    SettingsWith({"pe.count=16"})};
  for (Settings& machine : machines) machine.architecture.capacities = capacities;
  return machines;
}

TEST(EquationsInTime, HoldForThePapersTilings) {
  double sum = 0;
  double cases = 0;
  for (const char* kind : {"rmat", "banded", "road"}) {
    Stopwatches watches(Workload(Synthetic(kind, 600, 3000)));
    for (const Settings& settings : MachinesOfEachKind({800, 800, 100, 100})) {
      for (const double y : {-1.0, 0.1, 0.5, 1.0}) {
        for (const ShapeRule shape : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
          const Tiling tiling =
              watches.tracer
                  .Choose(y < 0 ? "prescient" : "swiftiles", settings.architecture,
                          {.shape = shape, .y = std::max(y, 0.0)})
                  ->tiling;
          const double error = watches.Time(tiling, settings).error();
          EXPECT_LT(std::abs(error), 0.1)
              << kind << " " << FormatTiling(tiling) << " case " << cases;
          sum += std::abs(error);
          ++cases;
        }
      }
    }
  }
  EXPECT_LT(sum / cases, 0.02);
}

TEST(EquationsInTime, HoldUnderEverySetting) {
  Stopwatches watches(Workload(Synthetic("rmat", 400, 3000)));
  for (const char* change : {"intersection=skip-ahead", "glb.multicast=false", "moving=rescan",
                             "buffer=buffet", "keep=most-read", "pe.count=1", "pe.count=1000",
                             "glb.capacity.z=8", "pe.fifo=1", "glb.fifo=4"}) {
    for (Settings settings : MachinesOfEachKind({800, 800, 100, 100})) {
      ASSERT_TRUE(settings.Set(change).ok());
      for (const char* tiles :
           {"100,400,100:10,400,10", "200,200,200:50,50,50", "100,64,100:4,8,4"}) {
        EXPECT_LT(std::abs(watches.Time(*ParseTiling(tiles), settings).error()), 0.1)
            << change << " " << tiles << " " << settings.architecture.dram_bytes_per_cycle << " "
            << settings.architecture.glb_bytes_per_cycle;
      }
    }
  }
}

TEST(EquationsInTime, HoldForGrownTilesOfADiagonalInTinyBuffers) {
  Points diagonal;
  for (Index i = 0; i < 2000; ++i) diagonal.emplace(i, i);
  Tracer tracer(Workload(MatrixOf(2000, 2000, diagonal)), {});
  for (const char* charges : {"drt.charges=machine", "drt.charges=published"}) {
    const Settings settings =
        SettingsWith({"variants=drt", "glb.capacity=16", "pe.capacity=4", charges});
    const VerifyResult verdict =
        VerifyVariants(tracer, settings, {.timing = true, .values = false}).value();
    EXPECT_NEAR(verdict.results[0].cycles->error(), 0, 0.1) << charges;
  }
}

TEST(EquationsInTime, HoldWhereEachTileOfBPassesInPiecesOrIsAPartOfARow) {
  Stopwatches hubs(Workload(Synthetic("rmat", 512, 4000)));
  EXPECT_NEAR(hubs.Time(*ParseTiling("512,512,512:5,5,3"), SettingsWith({"pe.capacity=1"})).error(),
              0, 0.03);
  Stopwatches even(Workload(Synthetic("uniform", 200, 1000)));
  const Settings slow = SettingsWith({"pe.capacity=2", "pe.count=64", "dram.bytes_per_cycle=16"});
  EXPECT_NEAR(even.Time(RunTiling{{1024, 2}, {1024, 2}}, slow).error(), 0, 0.03);
}

// Every way to cut a side of `size` into halves, quarters or eighths, at both levels.
std::vector<Tiling> AllTilings(Index size) {
  std::vector<std::pair<Index, Index>> cuts;
  for (Index glb = size; glb >= size / 4; glb /= 2) {
    for (Index pe = glb; pe >= size / 8; pe /= 2) cuts.emplace_back(glb, pe);
  }
  std::vector<Tiling> tilings;
  for (const auto& [m1, m0] : cuts) {
    for (const auto& [k1, k0] : cuts) {
      for (const auto& [n1, n0] : cuts) tilings.push_back({{m1, k1, n1}, {m0, k0, n0}});
    }
  }
  return tilings;
}

TEST(EquationsInTime, FavourNoTilingThatTheSimulatorDoesNot) {
  size_t trial = 0;
  for (const char* kind : {"rmat", "banded", "uniform", "rmat"}) {
    Stopwatches watches(Workload(Synthetic(kind, 32, 160)));
    const Settings settings = MachinesOfEachKind({60, 60, 16, 16})[trial++];
    BothCycles favourite{1e300, 0};
    double fastest = 1e300;
    for (const Tiling& tiling : AllTilings(32)) {
      const BothCycles cycles = watches.Time(tiling, settings);
      EXPECT_GT(cycles.error(), -0.15) << kind << " " << FormatTiling(tiling);
      if (cycles.modelled < favourite.modelled) favourite = cycles;
      fastest = std::min(fastest, cycles.simulated);
    }
    EXPECT_LT(favourite.simulated, 1.08 * fastest) << kind;
    const Layout guided = GuidedVariant().Choose(watches.tracer, settings)->layout;
    EXPECT_LT(watches.Time(guided, settings).simulated, 1.05 * fastest) << kind;
  }
}

}  // namespace
}  // namespace tailors::internal::test
