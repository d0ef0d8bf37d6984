#include "tailors/config/slips.h"

#include <algorithm>
#include <array>
#include <bit>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/base/typed_text.h"
#include "tailors/config/buffer_sizes.h"
#include "tailors/config/choices.h"
#include "tailors/config/sram.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

bool IsDigits(const std::string& text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), IsDigit);
}

// Whether a number is one that someone might well sweep over: a power of two, or a multiple of 50.
bool IsRound(const std::string& text) {
  const Count number = ParseWhole(text).value_or(0);
  return text[0] != '0' && (std::has_single_bit(number) || number % 50 == 0);
}

// Each of these returns a warning, or an empty text.
using Slip = std::string (*)(const Architecture&, std::span<const Assignment> given);

std::string GlbBelowOnePe(const Architecture& machine, std::span<const Assignment> /*given*/) {
  // The warning applies only where PEs hold whole PE tiles. Under the row-wise dataflow they take a
  // row at a time, and in DRT's published simulator a micro tile.
  if (!TraitsOf(machine.dataflow).scans_pe_tiles || machine.drt_charges == DrtCharges::kPublished)
    return "";
  const Capacities& capacities = machine.capacities;
  const bool a_is_smaller = capacities.glb_a < capacities.pe_a;
  if (!a_is_smaller && capacities.glb_b >= capacities.pe_b) return "";
  const Count glb = a_is_smaller ? capacities.glb_a : capacities.glb_b;
  const Count pe = a_is_smaller ? capacities.pe_a : capacities.pe_b;
  const StorageFormats storage = StorageOf(machine);
  const Count bits = (a_is_smaller ? storage.a : storage.b).nonzero_bits();
  return absl::StrCat("the GLB is smaller than one PE's buffer: of ", a_is_smaller ? "A" : "B",
                      " it holds ", glb, " nonzeros (", ShortBytes(glb * bits / 8), "), and a PE ",
                      pe, " (", ShortBytes(pe * bits / 8),
                      "), so most PEs may be idle. If that is not meant, set ",
                      machine.sizes.sram_bytes > 0 ? "sram.split or more PEs" : "pe.size too");
}

// Only a size in bytes counts. Whoever gives a capacity in nonzeros is not spending a budget of
// SRAM.
bool UserSizedTheGlb(const Architecture& machine, std::span<const Assignment> given) {
  const GivenSizes& sizes = machine.sizes;
  return Following::In(machine).glb() && sizes.sram_bytes == 0 &&
         (HasKey(given, "glb.size") || sizes.glb_bytes != GivenSizes().glb_bytes);
}

std::string PesOutweighTheGlb(const Architecture& machine, std::span<const Assignment> given) {
  const Count pe = PeBytesAsGiven(machine);
  const Count all_pes = Saturated(Wide{pe} * machine.pes);
  if (!UserSizedTheGlb(machine, given) || all_pes <= machine.sizes.glb_bytes) return "";
  return absl::StrCat("the PEs' buffers outweigh the GLB: they have ", ShortBytes(all_pes), " (",
                      machine.pes, " x ", ShortBytes(pe), ") beside its ",
                      ShortBytes(machine.sizes.glb_bytes),
                      ". To size all the memory on chip, set sram.size; or set pe.size lower");
}

std::string BeyondSramSize(const Architecture& machine, std::span<const Assignment> /*given*/) {
  const Following follows = Following::In(machine);
  if (machine.sizes.sram_bytes == 0 || FillsSramSize(machine) || !(follows.glb() || follows.pe()))
    return "";
  const Srams sram = SramsOf(machine);
  return absl::StrCat("the buffers add up to ",
                      ShortBytes(Saturated(Wide{sram.glb.bytes} + sram.pe.bytes)),
                      ", where sram.size is ", ShortBytes(machine.sizes.sram_bytes),
                      ", since a capacity that is given wins over it");
}

std::string ClockInOtherUnits(const Architecture& machine, std::span<const Assignment> /*given*/) {
  constexpr double kFastestGhz = 20;
  if (machine.clock_ghz <= kFastestGhz) return "";
  return absl::StrCat("the clock is ", machine.clock_ghz,
                      " GHz; if that is not meant, give its unit, as in clock=200MHz");
}

std::string SizeInBits(const Architecture& /*machine*/, std::span<const Assignment> given) {
  for (const auto& [key, value] : given) {
    const bool looks_so = value.ends_with("Kb") || value.ends_with("Mb") || value.ends_with("Gb");
    if (looks_so && key.ends_with(".size"))
      return absl::StrCat(key, "=", value, " is taken in bytes; if it is in bits, divide it by 8");
  }
  return "";
}

}  // namespace

std::vector<std::string> SlipsIn(const PointList& points, std::span<const Assignment> given) {
  constexpr std::array<Slip, 5> kSlips = {GlbBelowOnePe, PesOutweighTheGlb, BeyondSramSize,
                                          ClockInOtherUnits, SizeInBits};
  std::vector<std::string> warnings(kSlips.size());  // Each for the first point that has the slip.
  for (size_t i = 0; i < points.size(); ++i) {
    const Settings point = points[i];
    for (size_t slip = 0; slip < kSlips.size(); ++slip) {
      if (warnings[slip].empty()) warnings[slip] = kSlips[slip](point.architecture, given);
    }
  }
  std::erase(warnings, "");
  return warnings;
}

std::vector<std::string> SlipsInAxis(const std::string& key,
                                     const std::vector<std::string>& values) {
  const bool in_the_thousands = absl::StrContains(key, "capacity") || absl::EndsWith(key, "size") ||
                                absl::EndsWith(key, "budget");
  for (auto first = values.begin(); first != values.end(); ++first) {
    if (!IsDigits(*first) || first->size() > 3) continue;
    const auto end = std::find_if(first + 1, values.end(), [](const std::string& group) {
      return !IsDigits(group) || group.size() != 3;
    });
    const bool padded =
        std::any_of(first + 1, end, [](const std::string& group) { return group[0] == '0'; });
    if (end == first + 1 || !(padded || (in_the_thousands && !std::all_of(first, end, IsRound))))
      continue;
    return {absl::StrCat("the grid takes ", key, "=", absl::StrJoin(first, end, ","), " as ",
                         end - first, " values; did you mean ", absl::StrJoin(first, end, ""),
                         "?")};
  }
  return {};
}

}  // namespace tailors::internal
