#include "tailors/config/conflicts.h"

namespace tailors::internal {

absl::Status CheckForConflicts(const Architecture& machine) {
  const bool row_wise = machine.dataflow == LoopNest::kRowWise;
  const bool skips_ahead = machine.intersection == Intersection::kSkipAhead;
  if (!row_wise && machine.buffer == Idiom::kCache) {
    return WrongCall(
        "buffer=cache needs dataflow=row-wise: the inner dataflow scans its tiles from end to end, "
        "so a cache would evict each row just before it is read again");
  }
  if (!row_wise && machine.storage == RowStorage::kCsr) {
    return WrongCall(
        "storage=csr needs dataflow=row-wise: the inner dataflow stores its operands by PE tiles");
  }
  if (row_wise && skips_ahead) {
    return WrongCall(
        "dataflow=row-wise gathers the rows of B by their numbers, so it has no intersection to "
        "skip ahead in; add --set intersection=ideal");
  }
  if (machine.drt_charges == DrtCharges::kPublished && (row_wise || skips_ahead)) {
    return WrongCall(
        "drt.charges=published is one simulator, with loops of its own and ideal intersection; "
        "for ",
        row_wise ? "dataflow=row-wise" : "intersection=skip-ahead",
        ", add --set drt.charges=machine");
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
