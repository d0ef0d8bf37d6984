#include "tailors/config/conflicts.h"

#include "tailors/config/choices.h"
#include "tailors/config/storage.h"

namespace tailors::internal {

absl::Status CheckForConflicts(const Architecture& machine) {
  const DataflowTraits& dataflow = TraitsOf(machine.dataflow);
  const bool skips_ahead = machine.intersection == Intersection::kSkipAhead;
  const auto needs_gathers = [&](const char* hardware, const char* why_not_with_pe_tiles) {
    return WrongCall(hardware, " needs ", DataflowsThat(&DataflowTraits::gathers_rows), ": the ",
                     dataflow.name, " dataflow ",
                     dataflow.scans_pe_tiles ? why_not_with_pe_tiles
                                             : "does not read the rows of B by their numbers");
  };
  if (!dataflow.gathers_rows && machine.buffer == Idiom::kCache) {
    return needs_gathers("buffer=cache",
                         "scans its tiles from end to end, so a cache would evict each row just "
                         "before it is read again");
  }
  if (!dataflow.gathers_rows && PointsToEveryRow(machine.storage))
    return needs_gathers("storage=csr", "stores its operands by PE tiles");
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
