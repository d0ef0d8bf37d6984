#include "tailors/dataflow/evaluate.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Sequencer, NarrowsTheBandSoThatMorePesAreNoSlower) {
  Tracer tracer(Workload(Synthetic("uniform", 1024, 8000)), {});
  Settings settings =
      SettingsWith({"tiles=512,512,512:16,64,64", "pe.capacity=40", "glb.capacity.z=1000",
                    "dram.bytes_per_cycle=4", "tolerance=0"});
  double fastest = 1e300;
  Evaluation result;
  for (const Count pes : {1, 2, 4, 8, 32, 128}) {
    settings.architecture.pes = pes;
    result = tracer.Evaluate(*settings.tiles, settings).value();
    EXPECT_LT(result.timing.total, 1.02 * fastest) << pes;
    fastest = std::min(fastest, result.timing.total);
    ExpectVerified(tracer, settings);
  }
  EXPECT_LT(result.restraint.most_band_rows, 32U);
}

}  // namespace
}  // namespace tailors::internal::test
