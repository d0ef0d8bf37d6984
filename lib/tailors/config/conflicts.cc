#include "tailors/config/conflicts.h"

#include "tailors/config/choices.h"

namespace tailors::internal {
namespace {

bool HasDefaultBytes(const Architecture& machine) {
  const Widths usual;
  for (const Role role : {Role::kA, Role::kB, Role::kZ}) {
    if (machine.FormatOf(role) != RowStorage::kFibers ||
        machine.widths.PrecisionOf(role) != usual.precision ||
        machine.widths.IndexBitsOf(role) != usual.index_bits)
      return false;
  }
  return machine.widths.AccumulatorType() == usual.AccumulatorType();
}

absl::Status CheckWidths(const Architecture& machine) {
  const Widths& widths = machine.widths;
  if (IsFloat(widths.ProductType()) && !IsFloat(widths.AccumulatorType())) {
    return WrongCall("precision.accumulator=", NameOf(widths.AccumulatorType()),
                     " cannot add up products in ", NameOf(widths.ProductType()),
                     "; make it a float, or both operands integers");
  }
  if (!IsFloat(widths.AccumulatorType()) &&
      BitsOf(widths.AccumulatorType()) < BitsOf(widths.ProductType())) {
    return WrongCall("precision.accumulator=", NameOf(widths.AccumulatorType()),
                     " is narrower than the operands, which are ", NameOf(widths.ProductType()));
  }
  if (machine.drt_charges == DrtCharges::kPublished && !HasDefaultBytes(machine)) {
    return WrongCall(
        "drt.charges=published is one simulator, with fp64 values and a format of its own; for "
        "another precision, index_bits or storage, add --set drt.charges=machine");
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckForConflicts(const Architecture& machine) {
  const DataflowTraits& dataflow = TraitsOf(machine.dataflow);
  const bool skips_ahead = machine.intersection == Intersection::kSkipAhead;
  if (!dataflow.gathers_rows && machine.buffer == Idiom::kCache) {
    return WrongCall("buffer=cache needs ", DataflowsThat(&DataflowTraits::gathers_rows), ": the ",
                     dataflow.name, " dataflow ",
                     dataflow.scans_pe_tiles
                         ? "scans its tiles from end to end, so a cache would evict each row just "
                           "before it is read again"
                         : "does not read the rows of B by their numbers");
  }
  if (dataflow.merges && !dataflow.merges_in_phases && machine.merge_ways == 1) {
    return WrongCall("merge.ways=1 needs ", DataflowsThat(&DataflowTraits::merges_in_phases),
                     ": the ", dataflow.name, " dataflow merges at least two rows at once");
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
  return CheckWidths(machine);
}

absl::Status CheckDenseOperands(const Architecture& machine, bool a_is_full, bool b_is_full) {
  for (const Role role : {Role::kA, Role::kB}) {
    const bool is_a = role == Role::kA;
    if (machine.FormatOf(role) != RowStorage::kDense || (is_a ? a_is_full : b_is_full)) continue;
    return WrongCall(
        machine.widths.own_storage[role] ? (is_a ? "storage.a" : "storage.b") : "storage",
        "=dense is for an operand without zeros, and ", is_a ? "A" : "B",
        " is sparse, so its zeros would be fetched and multiplied too. Give it another format; "
        "--b dense:WIDTH is stored as dense in any case, and storage.z=dense sets Z alone");
  }
  const bool stores_dense = machine.FormatOf(Role::kA) == RowStorage::kDense ||
                            machine.FormatOf(Role::kB) == RowStorage::kDense;
  if (stores_dense && !machine.widths.dense_b && machine.intersection == Intersection::kSkipAhead) {
    return WrongCall(
        "an operand that is stored as dense is indexed, so there is no intersection to skip ahead "
        "in; add --set intersection=ideal, or give B as --b dense:WIDTH");
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
