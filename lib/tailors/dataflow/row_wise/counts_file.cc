#include "tailors/dataflow/row_wise/counts_file.h"

#include <array>

#include "nlohmann/json.hpp"
#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/trace/stored_lists.h"

namespace tailors::internal::row_wise {
namespace {

constexpr std::array kReuseFields = {&Gathers::Reuse::distance, &Gathers::Reuse::reads,
                                     &Gathers::Reuse::nonzeros};
constexpr std::array kBatchFields = {
    &RowBatch::nonzeros, &RowBatch::multiplies,  &RowBatch::glb_words, &RowBatch::span,
    &RowBatch::finish,   &RowBatch::new_outputs, &RowBatch::spilled};

void PutStays(const StaySample& sample, std::string& out) {
  PutNumber(sample.drawn.size(), out);
  for (const MeasuredStay& stay : sample.drawn) {
    PutWeight(stay.weight, out);
    PutNumber(stay.b_tile, out);
    PutList(stay.batches, kBatchFields, out);
    for (const RowBatch& batch : stay.batches) {
      for (const Count multiplies : batch.by_part) PutNumber(multiplies, out);
    }
  }
}

StaySample GetStays(Count pes, NumberReader& in) {
  StaySample sample{pes, std::vector<MeasuredStay>(in.GetLength(sizeof(double)))};
  for (MeasuredStay& stay : sample.drawn) {
    stay = {GetWeight(in), in.Get(), GetList(kBatchFields, in)};
    for (RowBatch& batch : stay.batches) {
      for (Count& multiplies : batch.by_part) multiplies = in.Get();
    }
  }
  return sample;
}

void PutGathers(const Gathers& gathers, const StaySample* stays, std::string& out) {
  PutNumber(gathers.effectual_rows, out);
  PutNumber(gathers.reuses.empty() ? 0 : 1, out);
  for (Count tile = 0; tile + 1 < gathers.first_row.size(); ++tile) {
    PutNumber(gathers.RowsOf(tile).size(), out);
    for (const Gathers::Row row : gathers.RowsOf(tile)) {
      PutNumber(row.nonzeros, out);
      PutNumber(row.reads, out);
    }
    if (!gathers.reuses.empty()) PutList(gathers.reuses[tile], kReuseFields, out);
  }
  PutNumber(stays != nullptr ? stays->pes : 0, out);
  if (stays != nullptr) PutStays(*stays, out);
}

// Reads what PutGathers() wrote into `counts`. Returns false if the data is malformed, or cannot
// belong to `tiles`.
bool GetGathers(const TilingTrace& tiles, NumberReader& in, Counts& counts) {
  const Nest* nest = std::get_if<Nest>(&tiles.a->cut);
  if (nest == nullptr || nest->k.per_outer() != 1) return false;
  Gathers gathers{{0}, {}, {}, in.Get()};
  const bool with_reuses = in.Get(0, 1) != 0;
  for (const uint32_t occupancy : tiles.b->glb.tiles.occupancy) {
    Count nonzeros = 0;
    for (Count rows = in.GetLength(2); rows > 0; --rows) {
      gathers.rows.push_back({in.GetIndex(1), in.GetIndex()});
      nonzeros += gathers.rows.back().nonzeros;
    }
    if (nonzeros != occupancy) return false;
    gathers.first_row.push_back(gathers.rows.size());
    if (with_reuses) gathers.reuses.push_back(GetList(kReuseFields, in));
  }
  counts.gathers = std::make_shared<const Gathers>(std::move(gathers));
  if (const Count pes = in.GetIndex(); pes > 0) {
    counts.stays = std::make_shared<const StaySample>(GetStays(pes, in));
    for (const MeasuredStay& stay : counts.stays->drawn) {
      if (stay.b_tile >= tiles.b->glb.tiles.size()) return false;
    }
  }
  return in.ok();
}

}  // namespace

void WriteCounts(const TilingTrace& tiles, Json& header, std::string& out) {
  PutUnusedLists(out);
  if (const Counts* const counts = tiles.counts_as<Counts>()) {
    header["gathers"] = true;
    PutGathers(*counts->gathers, counts->stays.get(), out);
  }
}

absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& header,
                                        NumberReader& in) {
  SkipUnusedLists(in);
  if (!header.contains("gathers")) return SharedCounts();
  auto counts = std::make_shared<Counts>();
  if (!GetGathers(tiles, in, *counts)) return MalformedTrace("list of B's rows");
  return counts;
}

}  // namespace tailors::internal::row_wise
