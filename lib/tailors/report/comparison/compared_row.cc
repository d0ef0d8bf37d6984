#include "tailors/report/comparison/compared_row.h"

#include "tailors/config/derived_energies.h"
#include "tailors/report/explain/costs.h"

namespace tailors::internal {
namespace {

// How many PEs get a copy of a tile of A is seen only in the gangs that were sampled, so the copies
// are taken to be known to within this share.
constexpr double kErrorOfCopies = 0.5;

Interval IntervalOf(const Estimate& estimate) {
  return {static_cast<double>(estimate.low), static_cast<double>(estimate.high)};
}

Interval Around(double value, double half_width) {
  return {std::max(0.0, value - half_width), value + half_width};
}

double ErrorOf(const Estimate& estimate) { return Ratio(estimate.half_width(), estimate.value); }

Count DramBytesOf(const RunResult& run) {
  return run.results.at(0).bytes.dram.Counted(run.settings.architecture.accounting);
}

// Operands are counted exactly, but outputs and spills may be sampled.
double ErrorOfDramBytes(const RunResult& run, const VariantResult& result) {
  if (run.settings.architecture.accounting != Accounting::kFull) return 0;
  return static_cast<double>(result.bytes.dram.z) * ErrorOf(run.workload.output_nonzeros) +
         static_cast<double>(result.bytes.dram.spilled) * ErrorOf(result.spilled_count);
}

// The half-width of the energy's interval: each sampled count's error, times the energy that
// follows from that count. The errors are added as if they all went the same way, since some come
// from the same sample.
double ErrorOfEnergy(const RunResult& run, const VariantResult& result) {
  const EnergyTable table = EnergyOf(run.MachineOf(result));
  double error = ErrorOfDramBytes(run, result) * std::max(table.dram_read, table.dram_write) /
                     EnergyTable::kDramWordBytes +
                 static_cast<double>(run.workload.output_nonzeros.half_width()) * table.add;
  if (result.merging) error += result.merging->energy_pj * ErrorOf(result.merging->partial_outputs);
  // A result has no interval for its intersection steps. They are sampled to within the tolerance,
  // and their error is part of the cycles' error, so the larger of those two is used.
  if (result.intersection && result.intersection->sampled) {
    error += static_cast<double>(result.intersection->steps) * table.compare *
             std::max(run.settings.tolerance, ErrorOf(result.CyclesCount()));
  }
  if (result.schedule && result.CyclesCount().sampled) {
    error += kErrorOfCopies * static_cast<double>(result.schedule->copied_bytes) *
             table.pe_write_a.value_or(table.pe_write) / EnergyTable::kPeWordBytes;
  }
  return error;
}

}  // namespace

ComparedRow RowOf(const RunResult& run, const VariantResult& result) {
  ComparedRow row;
  row.matrix = run.workload.name;
  row.synthetic = run.workload.IsSynthetic();
  row.tiles = result.tiles;
  row.cycles = result.cycles;
  row.cycles_interval = IntervalOf(result.CyclesCount());
  row.seconds = result.seconds;
  row.cycles_spent = result.cycles_spent.value_or(CyclesSpent());
  row.energy_pj = result.energy_pj;
  row.energy_interval = Around(result.energy_pj, ErrorOfEnergy(run, result));
  row.energy_pj_by = result.energy_pj_by;
  row.bytes = result.bytes;
  row.dram_bytes = result.bytes.dram.Counted(run.settings.architecture.accounting);
  row.dram_bytes_interval =
      Around(static_cast<double>(row.dram_bytes), ErrorOfDramBytes(run, result));
  row.burst_padding_bytes = result.burst_padding_bytes.value_or(0);
  row.tax_passes =
      Ratio(result.tax.nonzeros, NonzerosOf(run, Side::kA) + NonzerosOf(run, Side::kB));
  for (const Note& note : NotesOn(run, result)) row.notes.push_back(note.code);
  return row;
}

ComparedRow RowOf(const DesignRuns& runs) {
  ComparedRow row = RowOf(runs.charged.value(), runs.charged.value().results.at(0));
  if (runs.free) {
    const VariantResult& free = runs.IfFree();
    row.free_intersection = {free.cycles, IntervalOf(free.CyclesCount()), free.energy_pj};
  }
  return row;
}

RowGains GainsOf(const DesignRuns& runs, const DesignRuns& baseline, bool with_free) {
  const Gain gain =
      Gain::Of(runs.charged.value().results.at(0), baseline.charged.value().results.at(0));
  RowGains gains{gain.speedup, gain.Interval(), gain.energy_ratio,
                 Ratio(DramBytesOf(*baseline.charged), DramBytesOf(*runs.charged), 1)};
  if (with_free) {
    const Gain if_free = Gain::Of(runs.IfFree(), baseline.IfFree());
    gains.speedup_if_free = if_free.speedup;
    gains.speedup_if_free_interval = if_free.Interval();
  }
  return gains;
}

}  // namespace tailors::internal
