#include "tailors/config/first_release.h"

#include <algorithm>

#include "absl/strings/numbers.h"

namespace tailors::internal {
namespace {

// The keys that every result of release 0.1.0 lists. The capacities are left out, since a result
// has either one key for both operands or a key for each.
constexpr std::array kAlwaysListed = {"glb.fifo",
                                      "pe.fifo",
                                      "buffer",
                                      "moving",
                                      "pe.count",
                                      "clock_ghz",
                                      "dram.bytes_per_cycle",
                                      "glb.bytes_per_cycle",
                                      "dram.latency_cycles",
                                      "glb.latency_cycles",
                                      "glb.multicast",
                                      "intersection",
                                      "schedule",
                                      "accounting",
                                      "energy.dram.read",
                                      "energy.dram.write",
                                      "energy.glb.read",
                                      "energy.glb.write",
                                      "energy.pe_buffer.read",
                                      "energy.pe_buffer.write",
                                      "energy.multiplier.multiply",
                                      "energy.adder.add",
                                      "energy.intersection.compare",
                                      "shape",
                                      "y",
                                      "k",
                                      "seed",
                                      "output_counts",
                                      "output_budget",
                                      "intersection_budget",
                                      "objective",
                                      "tiles",
                                      "b",
                                      "keep_zeros",
                                      "ids",
                                      "format",
                                      "member"};

// Release 0.1.0 had no `sram.node`. Its 45 nm preset is recognised by this energy of a GLB read, in
// pJ.
constexpr double kGlbReadAt45nm = 2826;

}  // namespace

bool IsOfTheFirstRelease(absl::string_view key) {
  for (const char* capacity : {"glb.capacity", "pe.capacity"}) {
    for (const char* operand : {"", ".a", ".b"}) {
      if (key == absl::StrCat(capacity, operand)) return true;
    }
  }
  return key == "variants" || std::ranges::count(kAlwaysListed, key) != 0;
}

bool IsOfTheSecondRelease(absl::string_view key) {
  constexpr std::array kAdded = {"arch",
                                 "glb.size",
                                 "glb.split",
                                 "pe.size",
                                 "glb.capacity.z",
                                 "levels",
                                 "keep",
                                 "dataflow",
                                 "storage",
                                 "drt.charges",
                                 "energy.pe_buffer.write_a",
                                 "energy.by_size",
                                 "sram.node",
                                 "glb.y",
                                 "pe.y",
                                 "schedule_budget",
                                 "guided.dataflow",
                                 "guided.split",
                                 "guided.tiles",
                                 "ids_from_file",
                                 "columns",
                                 "undirected"};
  return std::ranges::count(kAdded, key) != 0;
}

void CompleteIfOfTheFirstRelease(std::vector<Assignment>& assignments) {
  const auto find = [&](const char* key) {
    return std::ranges::find(assignments, key, &Assignment::key);
  };
  const auto has = [&](const char* key) { return find(key) != assignments.end(); };
  if (has("levels") || !std::ranges::all_of(kAlwaysListed, has)) return;
  double glb_read = 0;
  if (absl::SimpleAtod(find("energy.glb.read")->value, &glb_read) && glb_read == kGlbReadAt45nm &&
      !has("sram.node"))
    assignments.push_back({"sram.node", "45nm"});
  assignments.push_back({"levels", "independent"});
  if (find("ids")->value == "zero") assignments.push_back({"ids_from_file", "true"});
  if (!has("glb.capacity.z")) assignments.push_back({"glb.capacity.z", "unlimited"});
}

}  // namespace tailors::internal
