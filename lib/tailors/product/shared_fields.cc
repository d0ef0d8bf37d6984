// Tests all the fields of a word at once. After x AND y, adding all ones to a field carries into
// its spare bit if and only if the field is not zero. The population count of the spare bits is
// then the number of shared fields.
#include "tailors/product/shared_fields.h"

#include "tailors/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tailors/product/shared_fields.cc"
#include "hwy/foreach_target.h"  // Compiles this file once for each instruction set.
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace tailors::internal::HWY_NAMESPACE {

Count SharedFieldsKernel(std::span<const uint64_t> x, const uint64_t* y, uint64_t first_bits,
                         FieldMasks masks) {
  Count count = hwy::PopCount(((x[0] & y[0] & first_bits) + masks.fields) & masks.spares);
  size_t i = 1;
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<uint64_t, 4> words;
  const hn::Repartition<uint8_t, decltype(words)> bytes;
  const auto fields = hn::Set(words, masks.fields);
  const auto spares = hn::Set(words, masks.spares);
  const auto carries = [&](size_t at) HWY_ATTR {
    return hn::And(hn::Add(hn::And(hn::LoadU(words, &x[at]), hn::LoadU(words, y + at)), fields),
                   spares);
  };
  auto sums = hn::Zero(words);
  for (; i + 2 * hn::Lanes(words) <= x.size(); i += 2 * hn::Lanes(words)) {
    // Only spare bits are set, and no two are neighbours. So the second vector's carries can be
    // shifted in beside the first's, and one population count serves both.
    const auto both = hn::Or(carries(i), hn::ShiftRight<1>(carries(i + hn::Lanes(words))));
    sums = hn::Add(sums, hn::SumsOf8(hn::PopulationCount(hn::BitCast(bytes, both))));
  }
  count += hn::GetLane(hn::SumOfLanes(words, sums));
#endif
  for (; i < x.size(); ++i) count += hwy::PopCount(((x[i] & y[i]) + masks.fields) & masks.spares);
  return count;
}

}  // namespace tailors::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailors::internal {

Count CountSharedFields(std::span<const uint64_t> x, const uint64_t* y, uint64_t first_bits,
                        FieldMasks masks) {
  return TAILORS_DISPATCH(SharedFieldsKernel)(x, y, first_bits, masks);
}

}  // namespace tailors::internal
#endif
