// Estimates the energy and area of the buffers from their sizes, by interpolating between sizes for
// which CACTI was run.

#include "tailors/config/sram.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "tailors/config/buffer_sizes.h"

namespace tailors::internal {
namespace {

struct CactiPoint {
  double kib;
  double read_pj;
  double write_pj;
  double area_mm2;
};

// Computed with CACTI 7, as Accelergy's plug-in configures it. The GLB has 4 banks and words of
// 64 B; a PE's array has 32 banks and words of 8 B.
constexpr std::array<CactiPoint, 9> kGlbAt65nm = {{
    {16, 234.6, 247.4, 0.7065},
    {64, 265.7, 320.9, 1.083},
    {256, 465.8, 559.9, 2.66},
    {1024, 918.2, 1038, 7.853},
    {4096, 1934, 2054, 36.5},
    {16384, 3866, 3846, 125.8},
    {30720, 5334, 5299, 210},
    {65536, 7784, 7747, 444},
    {262144, 15840, 15760, 1642},
}};
constexpr std::array<CactiPoint, 9> kGlbAt45nm = {{
    {16, 122.7, 129.7, 0.3383},
    {64, 139.5, 169.4, 0.5187},
    {256, 246.1, 296, 1.275},
    {1024, 490.4, 549.2, 3.763},
    {4096, 1020, 1079, 17.49},
    {16384, 2040, 2015, 60.27},
    {30720, 2826, 2781, 100.6},
    {65536, 4255, 4203, 217.2},
    {262144, 8363, 8264, 786.8},
}};
constexpr std::array<CactiPoint, 5> kPeAt65nm = {{
    {8, 19.79, 20.04, 0.1334},
    {32, 25.83, 29.19, 0.3004},
    {128, 52.88, 54.55, 1.108},
    {512, 102.6, 101.7, 3.617},
    {2048, 215.3, 196.4, 12.7},
}};
constexpr std::array<CactiPoint, 5> kPeAt45nm = {{
    {8, 10.35, 10.5, 0.06393},
    {32, 13.54, 15.36, 0.144},
    {128, 27.79, 28.6, 0.5308},
    {512, 54.26, 53.35, 1.733},
    {2048, 115.2, 103, 6.085},
}};

// The figures for an SRAM of `bytes`, on a straight line in log-log axes through the points of
// `curve` on either side. Beyond the curve's ends, the first or last line is extended.
Sram Interpolate(std::span<const CactiPoint> curve, Count bytes) {
  const double kib = static_cast<double>(std::max<Count>(bytes, 1)) / 1024;
  size_t above = 1;
  while (above + 1 < curve.size() && curve[above].kib < kib) ++above;
  const CactiPoint& low = curve[above - 1];
  const CactiPoint& high = curve[above];
  const double along = std::log(kib / low.kib) / std::log(high.kib / low.kib);
  const auto at = [&](double CactiPoint::*figure) {
    return ToFourDigits(low.*figure * std::pow(high.*figure / low.*figure, along));
  };
  // Capacities are rounded down, so a buffer may fall a few bytes short of its size.
  constexpr double kRounding = 0.99;
  return {bytes, at(&CactiPoint::read_pj), at(&CactiPoint::write_pj), at(&CactiPoint::area_mm2),
          kib < kRounding * curve.front().kib || kib > curve.back().kib};
}

Sram GlbSram(const Architecture& architecture) {
  return Interpolate(architecture.sram_node == SramNode::k65nm ? kGlbAt65nm : kGlbAt45nm,
                     GlbBytes(architecture));
}

// The bytes of the larger of an operand's two arrays in a PE: its values, or its coordinates.
Count LargerArray(Count capacity, const OperandStorage& storage) {
  return capacity * std::max(storage.value_bits, storage.nonzero_bits() - storage.value_bits) / 8;
}

// The buffers of all PEs. Each operand has an array of values and one of coordinates in each. Every
// access is priced as one to the largest array, and each operand's area as that of its larger
// array, byte for byte. Arrays that would be smaller than CACTI's smallest are joined to make one
// of that size, if the buffer is large enough.
Sram PeSram(const Architecture& architecture) {
  const auto& curve = architecture.sram_node == SramNode::k65nm ? kPeAt65nm : kPeAt45nm;
  const StorageFormats storage = StorageOf(architecture);
  const Count pe_bytes = PeBytes(architecture);
  const auto smallest = static_cast<Count>(curve.front().kib * 1024);
  const bool joins = architecture.joins_pe_arrays;
  const bool makes_one =
      joins && (pe_bytes >= smallest || !Interpolate(curve, pe_bytes).extrapolated);
  const Count joined = makes_one ? smallest : joins ? pe_bytes : 0;
  Count largest = makes_one ? smallest : 0;
  double area = 0;
  for (const auto& [capacity, operand] : {std::pair(architecture.capacities.pe_a, storage.a),
                                          std::pair(architecture.capacities.pe_b, storage.b)}) {
    const Count array = LargerArray(capacity, operand);
    largest = std::max(largest, array);
    const Sram priced = Interpolate(curve, std::max(array, joined));
    area += priced.area_mm2 * Ratio(BytesOfBits(capacity * operand.nonzero_bits()), priced.bytes);
  }
  Sram all = Interpolate(curve, largest);
  all.bytes = Saturated(Wide{architecture.pes} * pe_bytes);
  all.area_mm2 = ToFourDigits(static_cast<double>(architecture.pes) * area);
  return all;
}

}  // namespace

Srams SramsOf(const Architecture& architecture) {
  return {GlbSram(architecture), PeSram(architecture)};
}

}  // namespace tailors::internal
