#include "tailors/product/shared_fields.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(SharedFields, AreThoseOfAPlainLoopAtEveryVectorLevel) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const Index width = UpTo(random, trial % 2 == 0 ? 3 : 63);
    std::vector<uint64_t> fields;
    FieldMasks masks;
    for (Index first = 0; first + width < 64; first += width + 1) {
      masks.fields |= fields.emplace_back(((uint64_t{1} << width) - 1) << first);
      masks.spares |= uint64_t{1} << (first + width);
    }
    const uint64_t first_bits = ~uint64_t{0} << random.Below(fields.size()) * (width + 1);
    std::vector<uint64_t> x(UpTo(random, 40));
    std::vector<uint64_t> y(x.size());
    Count expected = 0;
    for (size_t i = 0; i < x.size(); ++i) {
      const uint64_t thinning = random.Next();
      x[i] = random.Next() & thinning & masks.fields;
      y[i] = random.Next() & masks.fields;
      for (const uint64_t field : fields)
        expected += (x[i] & y[i] & field & (i == 0 ? first_bits : field)) != 0 ? 1 : 0;
    }
    ForEachVectorLevel(
        [&] { ASSERT_EQ(CountSharedFields(x, y.data(), first_bits, masks), expected); });
  }
}

}  // namespace
}  // namespace tailors::internal::test
