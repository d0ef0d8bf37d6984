// Estimates the energy and area of the buffers from their sizes, by interpolating between sizes for
// which CACTI was run.

#include "tailors/config/sram.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "absl/strings/string_view.h"

#include "tailors/config/storage.h"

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

// Rounds to four significant digits, as many as CACTI's figures have. This also keeps results the
// same on computers whose pow() differs in the last bits.
double ToFourDigits(double value) {
  double scale = 1;
  while (value * scale < 1000) scale *= 10;
  return std::round(value * scale) / scale;
}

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
  return {bytes, at(&CactiPoint::read_pj), at(&CactiPoint::write_pj), at(&CactiPoint::area_mm2),
          kib < curve.front().kib || kib > curve.back().kib};
}

// The GLB as one SRAM. Unless `glb.capacity.z` is a number, partial outputs are taken to have a
// third of it.
Sram GlbSram(const Architecture& architecture) {
  const StorageFormats storage = StorageOf(architecture);
  const Count operands =
      storage.BufferBytes(architecture.capacities.glb_a, architecture.capacities.glb_b);
  const Count outputs = architecture.glb_outputs;
  const bool given =
      outputs != Architecture::kAThirdOfTheGlb && outputs != Architecture::kUnlimitedOutputs;
  return Interpolate(architecture.sram_node == SramNode::k65nm ? kGlbAt65nm : kGlbAt45nm,
                     operands + (given ? outputs * storage.z.buffered_bytes() : operands / 2));
}

// The buffers of all PEs. Each PE has an array of values for A and one for B. Every access is
// priced as one to the larger array. Coordinates add to the area in proportion to their bytes.
Sram PeSram(const Architecture& architecture) {
  const auto& curve = architecture.sram_node == SramNode::k65nm ? kPeAt65nm : kPeAt45nm;
  const StorageFormats storage = StorageOf(architecture);
  const Capacities& capacities = architecture.capacities;
  const Sram a = Interpolate(curve, capacities.pe_a * storage.a.value_bytes);
  const Sram b = Interpolate(curve, capacities.pe_b * storage.b.value_bytes);
  const Count pe_bytes = storage.BufferBytes(capacities.pe_a, capacities.pe_b);
  const double with_coordinates = Ratio(pe_bytes, a.bytes + b.bytes);
  Sram all = a.bytes < b.bytes ? b : a;
  all.bytes = Saturated(Wide{architecture.pes} * pe_bytes);
  all.area_mm2 = ToFourDigits(static_cast<double>(architecture.pes) * (a.area_mm2 + b.area_mm2) *
                              with_coordinates);
  all.extrapolated = a.extrapolated || b.extrapolated;
  return all;
}

}  // namespace

Srams SramsOf(const Architecture& architecture) {
  return {GlbSram(architecture), PeSram(architecture)};
}

bool IsSramAction(const Action& action) {
  const absl::string_view component = action.component;
  return component == "glb" || component == "pe_buffer";
}

void FollowSize(size_t action, EnergyTable& table) {
  table.by_size[action] = table.*kActions[action].picojoules;
}

bool FollowsSize(size_t action, const EnergyTable& table) {
  return table.by_size[action] == table.*kActions[action].picojoules;
}

void UpdateEnergies(Architecture& architecture) {
  EnergyTable& table = architecture.energy;
  std::optional<Srams> srams;
  for (size_t i = 0; i < kActions.size(); ++i) {
    if (!FollowsSize(i, table)) continue;
    if (!srams) srams = SramsOf(architecture);
    const Action& action = kActions[i];
    const Sram& sram = absl::string_view(action.component) == "glb" ? srams->glb : srams->pe;
    table.*action.picojoules =
        absl::string_view(action.name) == "read" ? sram.read_pj : sram.write_pj;
    FollowSize(i, table);
  }
}

EnergyTable EnergyOf(const Architecture& architecture) {
  Architecture updated = architecture;
  UpdateEnergies(updated);
  return updated.energy;
}

}  // namespace tailors::internal
