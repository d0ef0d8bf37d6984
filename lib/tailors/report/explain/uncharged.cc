#include "tailors/report/explain/uncharged.h"

#include "tailors/config/choices.h"
#include "tailors/model/cache_policy.h"
#include "tailors/model/keep_policy.h"
#include "tailors/variants/registry.h"

namespace tailors::internal {
namespace {

using Items = std::vector<std::string>;

void AddOfTheTiling(const Settings& settings, Items& items) {
  const std::string variant = settings.VariantsToRun().at(0);
  const bool may_be_small = variant == "naive" || variant == kFixedVariant || variant == "tuned" ||
                            variant == "guided" || settings.tiler.shape == ShapeRule::kSquare;
  if (may_be_small && settings.architecture.intersection == Intersection::kSkipAhead)
    items.emplace_back(
        "most of the intersection where its PE tiles are small, since matching whole tiles does "
        "that work");
  if (variant == "drt") {
    items.emplace_back("growing the tiles, which is in the tax");
    items.emplace_back(
        settings.architecture.drt_metadata
            ? "room for the micro tiles' metadata in the PEs, and in tiles that are fetched ahead"
            : "the micro tiles' metadata");
  } else if (const Basis basis = BasisOfVariant(variant); basis > Basis::kCapacities) {
    items.emplace_back(basis == Basis::kModel
                           ? "the search for its tiles, whose measuring is in the tax"
                           : "choosing its tiles, which is in the tax");
  }
}

void AddOfAnInnerProduct(const Architecture& machine, Items& items) {
  items.emplace_back(machine.intersection == Intersection::kIdeal
                         ? "intersection"
                         : "building and holding the tables for skipping ahead");
  items.emplace_back(
      "matching the nonempty tiles of A and B, and knowing each block's work before it is dealt to "
      "a PE");
  if (machine.burst_bytes > 1)
    items.emplace_back(
        "the padding of bursts, since tiles and spilled blocks are taken to be streams");
}

void AddOfGathering(const Architecture& machine, Items& items) {
  if (KeepsRowsOfB(machine)) {
    items.emplace_back(
        machine.burst_bytes == 1
            ? "the bursts of scattered reads"
            : "looking up where a row of B lies, and rows that begin within a burst");
  }
  if (CachesRowsOfB(machine)) {
    items.emplace_back(machine.tag_bytes == 0 ? "the cache's tags"
                                              : "the energy of the cache's tags");
    items.emplace_back("conflicts and partly filled lines in the cache");
    if (CacheSpec::Of(machine).lookahead > 0)
      items.emplace_back("the queue of reads that the cache looks ahead in");
  }
  if (machine.merge_ways > 1) {
    items.push_back(
        machine.merge_ways == Architecture::kUnlimited
            ? "the room and logic of a merger of any width"
            : absl::StrCat("the room and logic of a merger of ", machine.merge_ways, " ways"));
  }
  if (!TraitsOf(machine.dataflow).merges_in_phases) {
    items.emplace_back("room for the partial outputs of long rows");
  } else if (machine.merge_ways > 1) {
    items.emplace_back(
        "condensing A's columns, reading them out of order, and planning the rounds");
  } else {
    items.emplace_back(machine.burst_bytes == 1 ? "the bursts of scattered reads"
                                                : "the bursts of the partial rows' pointers");
  }
}

}  // namespace

std::vector<std::string> UnchargedForAll() {
  return {"putting the operands in the layout that the design reads",
          "any reordering, which is in the tax",
          "room on chip for the pointers of rows",
          "DRAM's banks and row buffers",
          "the energy of leakage, control, the network and buffering outputs",
          "what a design's own division of the SRAM does to the energy of an access"};
}

std::vector<std::string> UnchargedOn(const Settings& settings) {
  const Architecture& machine = settings.architecture;
  const DataflowTraits& dataflow = TraitsOf(machine.dataflow);
  Items items;
  AddOfTheTiling(settings, items);
  if (dataflow.intersects) AddOfAnInnerProduct(machine, items);
  if (dataflow.gathers_rows) AddOfGathering(machine, items);
  if (machine.buffer == Idiom::kTailor && KeepsRowsOfB(machine) &&
      !KeepPolicyOf(machine).KeepsTheFront())
    items.emplace_back("finding which nonzeros to keep");
  return items;
}

}  // namespace tailors::internal
