#include "tailors/tiling/dense.h"
#include "tailors/dataflow/sizing_order.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Dense, GlbTilesAreWholePeTiles) {
  const Workload workload(MatrixOf(5000, 600, {}));
  Tax tax;
  EXPECT_EQ(FormatTiling(SizeTiles(DenseTiler, workload, {}, {}, tax)), "896,600,896:128,128,128");
  EXPECT_EQ(FormatTiling(SizeTiles(DenseTiler, workload, {{100, 100, 16384, 16384}}, {}, tax)),
            "10,10,10:10,10,10");
  EXPECT_EQ(tax.tiles, 0U);
}

}  // namespace
}  // namespace tailors::internal::test
