// A histogram of nonzeros by slab, made with vector compares. In the plain loop, ++count[slab],
// neighbouring nonzeros of a large tile add to the same counter, and each addition must wait for
// the one before. Instead, for a block of nonzeros at a time, this writes each nonzero's slab as a
// byte, and then counts the bytes that equal each slab. Nonempty rows are counted in the same way,
// from a copy that keeps only each row's first nonzero in each slab.
#include "tailors/tiling/few_slabs.h"

#include "tailors/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tailors/tiling/few_slabs.cc"
#include "hwy/foreach_target.h"  // Compiles this file once for each instruction set.
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace tailors::internal::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// The nonzeros in a block. It stays in the first-level cache, and is short enough that no one-byte
// lane of a vector can overflow while counting it.
constexpr size_t kSlabBlock = HWY_TARGET == HWY_SCALAR ? 128 : 2048;
constexpr uint8_t kNoSlab = 0xff;  // A byte that equals no slab, and so is not counted.

// Adds to counts[s] how many bytes of `block` equal s, for each slab s. Each pass over the block
// counts four slabs. The block must be padded with kNoSlab to a whole vector.
HWY_INLINE void TallySlabs(const uint8_t* block, size_t size, Index slabs, uint32_t* counts) {
  const hn::CappedTag<uint8_t, 64> bytes;
  using Bytes = decltype(hn::Zero(bytes));
  const auto total = [&](Bytes lanes) HWY_ATTR {
#if HWY_TARGET == HWY_SCALAR
    return uint32_t{hn::GetLane(lanes)};
#else
    const hn::Repartition<uint64_t, decltype(bytes)> words;
    return static_cast<uint32_t>(hn::GetLane(hn::SumOfLanes(words, hn::SumsOf8(lanes))));
#endif
  };
  const Bytes one = hn::Set(bytes, 1);
  for (Index slab = 0; slab < slabs; slab += 4) {
    const auto count = [&](Bytes sum, Bytes found, Index wanted) HWY_ATTR {
      return hn::IfThenElse(hn::Eq(found, hn::Set(bytes, static_cast<uint8_t>(wanted))),
                            hn::Add(sum, one), sum);
    };
    Bytes first = hn::Zero(bytes);
    Bytes second = first;
    Bytes third = first;
    Bytes fourth = first;
    for (size_t i = 0; i < size; i += hn::Lanes(bytes)) {
      const Bytes found = hn::LoadU(bytes, block + i);
      first = count(first, found, slab);
      second = count(second, found, slab + 1);
      third = count(third, found, slab + 2);
      fourth = count(fourth, found, slab + 3);
    }
    counts[slab] += total(first);
    counts[slab + 1] += total(second);
    counts[slab + 2] += total(third);
    counts[slab + 3] += total(fourth);
  }
}

// Writes each column's slab, column / extent. The quotient comes from a floating-point multiply,
// which vectorises as integer division does not. The factor 0.999 keeps rounding from making it too
// large. With so few slabs it is then right or one too small, and the last line corrects that.
HWY_INLINE void WriteEvenSlabs(const Index* HWY_RESTRICT columns, size_t size, Index extent,
                               uint8_t* HWY_RESTRICT slabs) {
  const auto inverse = static_cast<float>(0.999 / extent);
  for (size_t i = 0; i < size; ++i) {
    const auto low = static_cast<Index>(
        static_cast<int32_t>(static_cast<float>(static_cast<int32_t>(columns[i])) * inverse));
    slabs[i] = static_cast<uint8_t>(low + (columns[i] - low * extent >= extent ? 1 : 0));
  }
}

void FewSlabsKernel(std::span<const Index> columns, const uint8_t* starts_row, const Axis k,
                    FewSlabs& sums) {
  HWY_ALIGN std::array<uint8_t, 64 + kSlabBlock + 64> storage{};
  HWY_ALIGN std::array<uint8_t, kSlabBlock + 64> openers{};
  uint8_t* const slabs = storage.data() + 64;  // slabs[-1] is the last of the block before.
  const Index slab_count = k.tiles();
  for (size_t first = 0; first < columns.size(); first += kSlabBlock) {
    const size_t size = std::min(kSlabBlock, columns.size() - first);
    if (k.even()) {
      WriteEvenSlabs(columns.data() + first, size, k.inner(), slabs);
    } else {
      for (size_t i = 0; i < size; ++i)
        slabs[i] = static_cast<uint8_t>(k.TileOf(columns[first + i]));
    }
    std::fill_n(slabs + size, 64, kNoSlab);
    TallySlabs(slabs, size, slab_count, sums.occupancy.data());
    if (starts_row == nullptr) continue;
    for (size_t i = 0; i < size; ++i) {
      const bool opens = (starts_row[first + i] | (slabs[i] ^ (slabs - 1)[i])) != 0;
      openers[i] = opens ? slabs[i] : kNoSlab;
    }
    std::fill_n(openers.data() + size, 64, kNoSlab);
    TallySlabs(openers.data(), size, slab_count, sums.rows.data());
    slabs[-1] = slabs[size - 1];
  }
}

}  // namespace tailors::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailors::internal {

void FewSlabs::Add(std::span<const Index> columns, const uint8_t* starts_row, const Axis& k) {
  TAILORS_DISPATCH(FewSlabsKernel)(columns, starts_row, k, *this);
}

}  // namespace tailors::internal
#endif
