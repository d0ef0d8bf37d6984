#include "tailors/variants/best_y.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(BestY, ScreeningLeavesTheBestOfAllTriesInFull) {
  for (const char* kind : {"rmat", "uniform", "road"}) {
    Tracer tracer(Workload(Synthetic(kind, 4096, 14'000)), {});
    for (const char* machine : {"pe.count=128", "dram.bytes_per_cycle=2000"}) {
      const Settings settings = SettingsWith({"glb.capacity=2048", "pe.capacity=128", machine});
      double least =
          tracer
              .Evaluate(tracer.Choose("swiftiles", settings.architecture, settings.tiler)->tiling,
                        settings)
              ->timing.total;
      for (const double y : kYLadder)
        least = std::min(least, TryY(tracer, settings, y)->evaluation.timing.total);
      const Layout chosen = BestYVariant().Choose(tracer, settings)->layout;
      EXPECT_EQ(tracer.Evaluate(chosen, settings)->timing.total, least) << kind << " " << machine;
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
