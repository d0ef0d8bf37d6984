#include "tailors/config/older_releases.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "tailors/config/arithmetic.h"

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

// Empty if the key is not there.
std::string ValueOf(const std::vector<Assignment>& assignments, absl::string_view key) {
  const auto found = std::ranges::find(assignments, key, &Assignment::key);
  return found == assignments.end() ? "" : found->value;
}

bool HasNumber(const std::vector<Assignment>& assignments, absl::string_view key, double number) {
  double given = 0;
  return absl::SimpleAtod(ValueOf(assignments, key), &given) && given == number;
}

void AddUnlessGiven(Assignment assignment, std::vector<Assignment>& assignments) {
  if (!HasKey(assignments, assignment.key)) assignments.push_back(std::move(assignment));
}

void CompleteToTheSecondRelease(std::vector<Assignment>& assignments) {
  if (HasNumber(assignments, "energy.glb.read", kGlbReadAt45nm))
    AddUnlessGiven({"sram.node", "45nm"}, assignments);
  assignments.push_back({"levels", "independent"});
  if (ValueOf(assignments, "ids") == "zero") assignments.push_back({"ids_from_file", "true"});
  AddUnlessGiven({"glb.capacity.z", "unlimited"}, assignments);
}

// Release 0.2.0 stored a dense B and its product in the format of A.
void KeepDenseMatricesSparse(std::vector<Assignment>& assignments) {
  if (!IsDense(ValueOf(assignments, "b"))) return;
  const std::string format = ValueOf(assignments, "storage");
  for (const char* key : {"storage.b", "storage.z"})
    AddUnlessGiven({key, format.empty() ? NameOf(RowStorage::kFibers) : format}, assignments);
}

// Up to release 0.2.0, the energies of arithmetic were fixed numbers. Those that equal a preset's
// are made to follow the widths, as the presets' do now.
void LetArithmeticFollow(std::vector<Assignment>& assignments) {
  Architecture machine;
  machine.arithmetic_node = SramNode::k45nm;
  if (HasNumber(assignments, "energy.multiplier.multiply", ArithmeticOf(machine).multiply_pj)) {
    AddUnlessGiven({"arithmetic.node", "45nm"}, assignments);
  } else {
    machine.arithmetic_node = SramNode::k65nm;
  }
  const Arithmetic usual = ArithmeticOf(machine);
  std::vector<std::string> actions;
  for (const auto& [action, picojoules] :
       {std::pair("multiplier.multiply", usual.multiply_pj), std::pair("adder.add", usual.add_pj),
        std::pair("intersection.compare", usual.compare_pj)}) {
    if (HasNumber(assignments, absl::StrCat("energy.", action), picojoules))
      actions.emplace_back(action);
  }
  if (!actions.empty()) assignments.push_back({"energy.by_width", absl::StrJoin(actions, ",")});
}

}  // namespace

bool IsOfTheFirstRelease(absl::string_view key) {
  for (const char* capacity : {"glb.capacity", "pe.capacity"}) {
    for (const char* operand : {"", ".a", ".b"}) {
      if (key == absl::StrCat(capacity, operand)) return true;
    }
  }
  return key == "variants" || std::ranges::count(kAlwaysListed, key) != 0;
}

std::span<const char* const> KeysOfTheSecondRelease() {
  static constexpr std::array kAdded = {"arch",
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
  return kAdded;
}

void CompleteIfOfAnOlderRelease(std::vector<Assignment>& assignments) {
  const auto has = [&](const char* key) { return HasKey(assignments, key); };
  if (!std::ranges::all_of(kAlwaysListed, has)) return;
  // In a release without `merge.ways`, row-wise PEs merged a row of any length in one pass.
  if (ValueOf(assignments, "dataflow") == "row-wise")
    AddUnlessGiven({"merge.ways", "unlimited"}, assignments);
  if (has("energy.by_width")) return;
  if (!has("levels")) CompleteToTheSecondRelease(assignments);
  KeepDenseMatricesSparse(assignments);
  LetArithmeticFollow(assignments);
  AddUnlessGiven({"pe.join_arrays", "false"}, assignments);
}

}  // namespace tailors::internal
