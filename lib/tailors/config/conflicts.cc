#include "tailors/config/conflicts.h"

#include "absl/strings/str_join.h"
#include "tailors/config/choices.h"

namespace tailors::internal {
namespace {

// Such as "dataflow=row-wise".
std::string DataflowsThat(bool DataflowTraits::*trait) {
  std::vector<std::string> found;
  for (size_t i = 0, count = DataflowNames().size(); i < count; ++i) {
    const DataflowTraits& traits = TraitsOf(static_cast<LoopNest>(i));
    if (traits.*trait) found.push_back(traits.name);
  }
  return absl::StrCat("dataflow=", absl::StrJoin(found, " or "));
}

}  // namespace

absl::Status CheckForConflicts(const Architecture& machine) {
  const DataflowTraits& dataflow = TraitsOf(machine.dataflow);
  const bool skips_ahead = machine.intersection == Intersection::kSkipAhead;
  if (!dataflow.gathers_rows && machine.buffer == Idiom::kCache) {
    return WrongCall("buffer=cache needs ", DataflowsThat(&DataflowTraits::gathers_rows), ": the ",
                     dataflow.name,
                     " dataflow scans its tiles from end to end, so a cache would evict each row "
                     "just before it is read again");
  }
  if (!dataflow.gathers_rows && machine.storage == RowStorage::kCsr) {
    return WrongCall("storage=csr needs ", DataflowsThat(&DataflowTraits::gathers_rows), ": the ",
                     dataflow.name, " dataflow stores its operands by PE tiles");
  }
  if (!dataflow.intersects && skips_ahead) {
    return WrongCall("dataflow=", dataflow.name,
                     dataflow.gathers_rows ? " gathers the rows of B by their numbers, so it" : "",
                     " has no intersection to skip ahead in; add --set intersection=ideal");
  }
  if (machine.drt_charges == DrtCharges::kPublished &&
      (!dataflow.takes_grown_tiles || skips_ahead)) {
    return WrongCall(
        "drt.charges=published is one simulator, with loops of its own and ideal intersection; "
        "for ",
        dataflow.takes_grown_tiles ? "intersection=skip-ahead" : "dataflow=" + dataflow.name,
        ", add --set drt.charges=machine");
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
