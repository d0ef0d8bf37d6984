#ifndef TAILORS_REPORT_DOCUMENTS_RUN_FIELDS_H_
#define TAILORS_REPORT_DOCUMENTS_RUN_FIELDS_H_

#include "tailors/engine/result.h"
#include "tailors/report/documents/json_mapping.h"
#include "tailors/report/explain/notes.h"

// The keys of tailors.run/1.
namespace tailors::internal {

void MapFields(auto& io, Is<Distribution::Histogram> auto& self) {
  io("edges", self.edges);
  io("tiles", self.tiles);
}

void MapFields(auto& io, Is<OccupancySummary> auto& self) {
  io("min", self.min);
  io("p25", self.p25);
  io("p50", self.p50);
  io("p75", self.p75);
  io("p90", self.p90);
  io("p99", self.p99);
  io("max", self.max);
  io("mean", self.mean);
  io.Optional("histogram", self.histogram);
}

void MapFields(auto& io, Is<BufferResult> auto& self) {
  io("capacity", self.capacity);
  io("fifo", self.fifo);
  io("tiles", self.tiles);
  io("overbooked_tiles", self.stats.overbooked_tiles);
  io("overbooking_rate", self.stats.overbooking_rate);
  io("utilisation", self.stats.utilisation);
  io("bumped_share", self.stats.bumped_share);
  io("reused_share", self.stats.reused_share);
  io("streaming_overhead", self.stats.streaming_overhead);
  io("occupancy", self.occupancy);
}

void MapFields(auto& io, Is<PerOperand<BufferResult>> auto& self) {
  io("a", self.a);
  io("b", self.b);
}

void MapFields(auto& io, Is<PerOperand<Count>> auto& self) {
  io("a", self.a);
  io("b", self.b);
}

void MapFields(auto& io, Is<BufferResults> auto& self) {
  io("glb", self.glb);
  io("pe", self.pe);
}

void MapFields(auto& io, Is<CyclesByPart> auto& self) {
  io("dram", self.dram);
  io("glb", self.glb);
  io("compute", self.compute);
}

void MapFields(auto& io, Is<CyclesSpent> auto& self) {
  for (size_t i = 0; i < kActivities.size(); ++i) io.Optional(kActivities[i].key, self.parts[i]);
}

void MapFields(auto& io, Is<StallsByParent> auto& self) {
  io("dram", self.dram);
  io("glb", self.glb);
}

void MapFields(auto& io, Is<NonzerosMoved::Dram> auto& self) {
  io("a", self.a);
  io("b", self.b);
  io("spilled", self.spilled);
}

void MapFields(auto& io, Is<NonzerosMoved> auto& self) {
  io("dram", self.dram);
  io("glb", self.glb);
}

void MapFields(auto& io, Is<BytesMoved::Dram> auto& self) {
  io("a", self.a);
  io("b", self.b);
  io("spilled", self.spilled);
  io("z", self.z);
}

void MapFields(auto& io, Is<BytesMoved> auto& self) {
  io("dram", self.dram);
  io("glb", self.glb);
}

void MapFields(auto& io, Is<BoundResult> auto& self) {
  io("dram_bytes", self.dram_bytes);
  io("dram_bytes_ratio", self.dram_bytes_ratio);
  io("cycles", self.cycles);
  io("cycles_ratio", self.cycles_ratio);
}

void MapFields(auto& io, Is<IntersectionResult> auto& self) {
  io("steps", self.steps);
  io("row_pairs", self.row_pairs);
  io.Spelled("method", self.sampled, true, "sampled", "exact");
  io("load_imbalance", self.load_imbalance);
  io.Optional("by_tile_pair", self.by_tile_pair);
}

void MapFields(auto& io, Is<ScheduleResult> auto& self) {
  io.Spelled("holds", self.strips, true, "strips", "tiles");
  io("gangs", self.gangs);
  io("measured_gangs", self.measured_gangs);
  io("cycles_count", self.cycles_count);
  io("load_imbalance", self.load_imbalance);
  io("start_cycles", self.start_cycles);
  io("copied_bytes", self.copied_bytes);
  io("for_other_pes", self.for_other_pes);
  io.Optional("pes_used", self.pes_used);
  io.Optional("band_rows", self.band_rows);
}

void MapFields(auto& io, Is<OutputBufferResult> auto& self) {
  io("capacity", self.capacity);
  io("spilled", self.spilled);
}

void MapFields(auto& io, Is<MergingResult> auto& self) {
  io("partial_outputs", self.partial_outputs);
  io("comparisons", self.comparisons);
  io("energy_pj", self.energy_pj);
}

void MapFields(auto& io, Is<GrownResult> auto& self) {
  io("strips", self.strips);
  io.Spelled("charges", self.published, true, "published", "machine");
}

void MapFields(auto& io, Is<EnergyByComponent> auto& self) {
  for (size_t i = 0; i < kComponents.size(); ++i) io(kComponents[i], self.picojoules[i]);
}

void MapFields(auto& io, Is<ActionTotals> auto& self) {
  for (const char* component : kComponents) {
    io.Nested(component, [&](auto& actions) {
      for (size_t i = 0; i < kActions.size(); ++i) {
        if (absl::string_view(kActions[i].component) == component)
          actions(kActions[i].name, self.counts[i]);
      }
      if (absl::string_view(kActions[kPeWrite].component) == component)
        actions.Optional("write_a", self.pe_writes_of_a);
    });
  }
}

void MapFields(auto& io, Is<VariantResult> auto& self) {
  io("variant", self.variant);
  io("tiles", self.tiles);
  io("position_space", self.position_space);
  io("cycles", self.cycles);
  io.Optional("cycles_count", self.cycles_count);
  io.Optional("cycles_spent", self.cycles_spent);
  io("seconds", self.seconds);
  io("energy_pj", self.energy_pj);
  io("bottleneck", self.bottleneck);
  io("cycles_by", self.cycles_by);
  io("stall_cycles", self.stall_cycles);
  io("nonzeros", self.nonzeros);
  io("bytes", self.bytes);
  io("spilled_count", self.spilled_count);
  io("lower_bound", self.lower_bound);
  io("caveats", self.caveats);
  io("tax", self.tax);
  io("buffers", self.buffers);
  io("energy_pj_by", self.energy_pj_by);
  io("actions", self.actions);
  io.Optional("y", self.chosen_y);
  io.Optional("intersection", self.intersection);
  io.Optional("skip_ahead_floor_cycles", self.skip_ahead_floor_cycles);
  io.Optional("schedule", self.schedule);
  io.Optional("output_buffer", self.output_buffer);
  io.Optional("grown", self.grown);
  io.Optional("merging", self.merging);
  io.Optional("burst_padding_bytes", self.burst_padding_bytes);
  io.Optional("chosen_settings", self.chosen_settings);
  io.Optional("replaced_settings", self.replaced_settings);
}

void MapFields(auto& io, Is<Sram> auto& self) {
  io("bytes", self.bytes);
  io("area_mm2", self.area_mm2);
  io("extrapolated", self.extrapolated);
}

void MapFields(auto& io, Is<Srams> auto& self) {
  io("glb", self.glb);
  io("pe", self.pe);
}

void MapFields(auto& io, Is<Gain> auto& self) {
  io("variant", self.variant);
  io("baseline", self.baseline);
  io("speedup", self.speedup);
  io("energy_ratio", self.energy_ratio);
  io.Optional("speedup_interval_95", self.speedup_interval);
  io.Optional("equal", self.equal);
}

void MapFields(auto& io, Is<Note> auto& self) {
  io("code", self.code);
  io("variant", self.variant);
  io("text", self.text);
  io("detail", self.detail);
}

void MapFields(auto& io, Is<NoteCount> auto& self) {
  io("code", self.code);
  io("variant", self.variant);
  io("text", self.text);
  io("matrices", self.matrices);
}

// DocumentOf() writes `schema` before these keys. After them it writes what is derived from them,
// such as the notes, and `timing`.
void MapFields(auto& io, Is<RunResult> auto& self) {
  io("version", self.version);
  io("model_version", self.model_version);
  io("workload", self.workload);
  io("settings", self.settings);
  io("results", self.results);
  io("ratios", self.ratios);
  io.Optional("traced_under", self.traced_under);
}

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_RUN_FIELDS_H_
