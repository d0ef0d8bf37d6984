#ifndef TAILORS_REPORT_DOCUMENTS_REPRODUCE_FIELDS_H_
#define TAILORS_REPORT_DOCUMENTS_REPRODUCE_FIELDS_H_

#include "tailors/report/documents/run_fields.h"
#include "tailors/study/paper/claims.h"

// The keys of tailors.reproduce/1.
namespace tailors::internal {

void MapFields(auto& io, Is<PaperGains> auto& self) {
  io("prescient", self.prescient);
  io("overbooked", self.overbooked);
  io("overbooked_over_prescient", self.overbooked_over_prescient);
}

void MapFields(auto& io, Is<PublishedBars> auto& self) {
  io("name", self.name);
  io("same_size", self.same_size);
  io("speedup", self.speedup);
  io("energy_ratio", self.energy_ratio);
}

void MapFields(auto& io, Is<FixedSizeTiles> auto& self) {
  io("tile_size", self.tile_size);
  io("occupancy", self.occupancy);
}

void MapFields(auto& io, Is<Streaming::Level> auto& self) {
  io("overhead", self.overhead);
  io("bumped_share", self.bumped_share);
  io("reused_share", self.reused_share);
}

void MapFields(auto& io, Is<Streaming> auto& self) {
  io("glb", self.glb);
  io("pe", self.pe);
}

void MapFields(auto& io, Is<BuffetOverTailor::Parents> auto& self) {
  io("dram", self.dram);
  io("glb", self.glb);
}

void MapFields(auto& io, Is<BuffetOverTailor> auto& self) {
  io("pieces", self.pieces);
  io("rescan", self.rescan);
}

void MapFields(auto& io, Is<YSpeedup> auto& self) {
  io("y", self.y);
  io("speedup", self.speedup);
}

void MapFields(auto& io, Is<BestY> auto& self) {
  io("y", self.y);
  io("over_prescient", self.over_prescient);
  io("over_overbooked", self.over_overbooked);
}

void MapFields(auto& io, Is<RateError> auto& self) {
  io.Spelled("k", self.k, TilerOptions::kAllTiles, "all");
  io("mean_error", self.mean_error);
}

void MapFields(auto& io, Is<SwiftilesPercentiles> auto& self) {
  io("initial", self.initial);
  io("predicted", self.predicted);
  io("observed", self.observed);
}

void MapFields(auto& io, Is<SwiftilesAccuracy> auto& self) {
  io("capacity", self.capacity);
  io("tiles", self.tiles);
  io("initial_rate", self.initial_rate);
  io("scaled_rate", self.scaled_rate);
  io("error_by_k", self.error_by_k);
  io("percentiles", self.percentiles);
}

// Its `run`, a document of its own, follows these.
void MapFields(auto& io, Is<MatrixStudy> auto& self) {
  io("name", self.name);
  io("distribution", self.distribution);
  io("speedup", self.speedup);
  io("energy_ratio", self.energy_ratio);
  io("published", self.published);
  io("streaming", self.streaming);
  io("buffet_over_tailor", self.buffet_over_tailor);
  io("y_sweep", self.y_sweep);
  io("best_y", self.best_y);
  io("swiftiles", self.swiftiles);
}

void MapFields(auto& io, Is<Strategy> auto& self) {
  io("variant", self.variant);
  io("glb_utilisation", self.glb_utilisation);
  io("pe_utilisation", self.pe_utilisation);
  io("tax_tiles", self.tax_tiles);
  io("tax_passes", self.tax_passes);
}

void MapFields(auto& io, Is<Agreement> auto& self) {
  io("matrices", self.matrices);
  io("speedup", self.speedup);
  io("energy_ratio", self.energy_ratio);
}

void MapFields(auto& io, Is<LikeForLike> auto& self) {
  io("matrices", self.matrices);
  io("paper", self.paper);
  io("ours", self.ours);
}

void MapFields(auto& io, Is<Claim> auto& self) {
  io("source", self.source);
  io("claim", self.claim);
  io("unit", self.unit);
  io("paper", self.paper);
  io("ours", self.ours);
  io.Optional("like_for_like", self.like_for_like);
  io.Optional("verdict", self.verdict);
  io.Optional("grounds", self.grounds);
}

void MapFields(auto& io, Is<PaperSummary> auto& self) {
  io("matrices", self.matrices);
  io("strategies", self.strategies);
  io("y_sweep", self.y_sweep);
  io("error_by_k", self.error_by_k);
  io("agreement", self.agreement);
  io("claims", self.claims);
}

void MapFields(auto& io, Is<FailedMatrix> auto& self) {
  io("path", self.path);
  io("error", self.error);
}

void MapFields(auto& io, Is<Reproduction> auto& self) {
  io("settings", self.settings);
  io("summary", self.summary);
  io("matrices", self.matrices);
  io("errors", self.errors);
}

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_REPRODUCE_FIELDS_H_
