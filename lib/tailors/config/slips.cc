#include "tailors/config/slips.h"

#include <algorithm>
#include <bit>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/base/typed_text.h"
#include "tailors/config/choices.h"
#include "tailors/config/storage.h"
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

}  // namespace

std::vector<std::string> SlipsIn(std::span<const Settings> points) {
  for (const Settings& point : points) {
    // The warning applies only where PEs hold whole PE tiles. Under the row-wise dataflow they take
    // a row at a time, and in DRT's published simulator a micro tile.
    if (!TraitsOf(point.architecture.dataflow).scans_pe_tiles ||
        point.architecture.drt_charges == DrtCharges::kPublished)
      continue;
    const Capacities& capacities = point.architecture.capacities;
    const bool a_is_smaller = capacities.glb_a < capacities.pe_a;
    if (!a_is_smaller && capacities.glb_b >= capacities.pe_b) continue;
    const Count glb = a_is_smaller ? capacities.glb_a : capacities.glb_b;
    const Count pe = a_is_smaller ? capacities.pe_a : capacities.pe_b;
    const StorageFormats storage = StorageOf(point.architecture);
    const Count each = (a_is_smaller ? storage.a : storage.b).nonzero_bytes();
    return {absl::StrCat("the GLB is smaller than one PE's buffer: of ", a_is_smaller ? "A" : "B",
                         " it holds ", glb, " nonzeros (", ShortBytes(glb * each), "), and a PE ",
                         pe, " (", ShortBytes(pe * each),
                         "), so most PEs may be idle. If that is not meant, set pe.size too")};
  }
  return {};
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
