#include "tailors/dataflow/row_wise/counts_file.h"

#include <array>

#include "nlohmann/json.hpp"
#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/dataflow/row_wise/tiles_of_b.h"
#include "tailors/dataflow/stored_accuracy.h"
#include "tailors/trace/facts_json.h"
#include "tailors/trace/stored_lists.h"

namespace tailors::internal::row_wise {
namespace {

constexpr std::array kReuseFields = {&Gathers::Reuse::distance, &Gathers::Reuse::reads,
                                     &Gathers::Reuse::nonzeros};
constexpr std::array kBatchFields = {&RowBatch::rows,        &RowBatch::nonzeros,
                                     &RowBatch::multiplies,  &RowBatch::glb_words,
                                     &RowBatch::new_outputs, &RowBatch::spilled};
constexpr std::array kRowFields = {&GatheringRow::nonzeros, &GatheringRow::gathers,
                                   &GatheringRow::multiplies};

void PutStays(const StaySample& sample, std::string& out) {
  PutLevel(sample.level, out);
  PutReal(sample.work, out);
  PutNumber(sample.drawn.size(), out);
  for (const MeasuredStay& stay : sample.drawn) {
    PutWeight(stay.weight, out);
    PutNumber(stay.b_tile, out);
    PutNumber(stay.sampled_within ? 1 : 0, out);
    PutList(stay.batches, kBatchFields, out);
    for (const RowBatch& batch : stay.batches) {
      PutSigned(batch.output_noise, out);
      for (const Count multiplies : batch.by_part) PutNumber(multiplies, out);
    }
    PutNumber(stay.rows.size(), out);
    for (const GatheringRow& row : stay.rows) {
      for (const auto field : kRowFields) PutNumber(row.*field, out);
      PutNumber(row.first_read, out);
    }
  }
}

StaySample GetStays(NumberReader& in) {
  StaySample sample{GetLevel(in), GetReal(in),
                    std::vector<MeasuredStay>(in.GetLength(sizeof(double)))};
  for (MeasuredStay& stay : sample.drawn) {
    stay = {GetWeight(in), in.Get(), in.Get(0, 1) != 0, GetList(kBatchFields, in), {}};
    for (RowBatch& batch : stay.batches) {
      batch.output_noise = GetSigned(in);
      for (Count& multiplies : batch.by_part) multiplies = in.Get();
    }
    stay.rows.resize(in.GetLength(kRowFields.size()));
    for (GatheringRow& row : stay.rows) {
      for (const auto field : kRowFields) row.*field = in.GetIndex(1);
      row.first_read = static_cast<Index>(in.Get(0, row.multiplies));
    }
  }
  return sample;
}

// Format 2 had no rows, but for each batch the time in which its rows start and that in which they
// end. The difference is taken to be its longest row, and the other rows to be alike.
void GuessRows(Count longest, double nonzeros_per_row, Count most_rows, RowBatch& batch,
               MeasuredStay& stay) {
  constexpr Count kMostRows = 4096;
  const auto index = [](Count value) {
    return static_cast<Index>(std::clamp<Count>(value, 1, kMaxIndex));
  };
  if (batch.multiplies == 0) return;
  longest = std::clamp<Count>(longest, 1, batch.multiplies);
  const auto rows = static_cast<Count>(Ratio(index(batch.nonzeros), nonzeros_per_row));
  const Count others = std::min({rows, kMostRows, most_rows - std::min(most_rows, stay.rows.size()),
                                 batch.multiplies - longest});
  const Index nonzeros = index(batch.nonzeros / (others + 1));
  for (Count i = 0, left = batch.multiplies - longest; i <= others; ++i) {
    const Count multiplies = i == others ? left + longest : left / (others - i);
    left -= std::min(left, multiplies);
    stay.rows.push_back({nonzeros, std::min(nonzeros, index(multiplies)), index(multiplies)});
  }
  batch.rows = others + 1;
}

StaySample GetStaysWithoutRows(const TilingTrace& tiles, NumberReader& in) {
  constexpr size_t kFields = 7;
  const double nonzeros_per_row =
      std::max(1.0, Ratio(tiles.a->pe.occupancies.nonzeros(), tiles.a->pe.tile_count()));
  StaySample sample{{}, 0, std::vector<MeasuredStay>(in.GetLength(sizeof(double)))};
  for (MeasuredStay& stay : sample.drawn) {
    stay = {GetWeight(in), in.Get(), false, std::vector<RowBatch>(in.GetLength(kFields)), {}};
    for (RowBatch& batch : stay.batches) {
      for (const auto field : {&RowBatch::nonzeros, &RowBatch::multiplies, &RowBatch::glb_words})
        batch.*field = in.Get();
      const Count span = in.Get();
      const Count finish = in.Get();
      batch.new_outputs = in.Get();
      batch.spilled = in.Get();
      GuessRows(finish - std::min(finish, span), nonzeros_per_row, tiles.a->pe.tile_count(), batch,
                stay);
    }
    for (RowBatch& batch : stay.batches) {
      for (Count& multiplies : batch.by_part) multiplies = in.Get();
    }
  }
  return sample;
}

// Whether a stay from a file names a tile that exists, and its batches cover just its rows.
bool IsSound(const MeasuredStay& stay, const TilingTrace& tiles) {
  Wide rows = 0;
  for (const RowBatch& batch : stay.batches) rows += batch.rows;
  return stay.b_tile < tiles.b->glb.tiles.size() && rows == stay.rows.size();
}

void PutOrder(const Gathers& gathers, std::string& out) {
  PutIndices(gathers.ks, out);
  for (const std::vector<Index>& stream : gathers.streams) PutIndices(stream, out);
}

bool GetOrder(const TilingTrace& tiles, NumberReader& in, Gathers& gathers) {
  const Axis& slabs = std::get<Nest>(tiles.b->cut).k;
  gathers.ks = GetIndices(in, slabs.outer());
  for (Index slab = 0; slab < slabs.tiles(); ++slab)
    gathers.streams.push_back(GetIndices(in, slabs.SpanOf(slab).size()));
  if (gathers.ks.size() != gathers.rows.size()) return false;
  for (Count tile = 0; tile + 1 < gathers.first_row.size(); ++tile) {
    const std::span<const Index> ks = gathers.KsOf(tile);
    if (std::ranges::adjacent_find(ks, std::greater_equal()) != ks.end() ||
        ks.back() >= slabs.SpanOf(GridOfB(tiles).indices()[tile]).size())
      return false;
  }
  return true;
}

void PutGathers(const Counts& counts, std::string& out) {
  const Gathers& gathers = *counts.gathers;
  PutNumber(counts.effectual_rows, out);
  PutNumber(gathers.reuses.empty() ? 0 : 1, out);
  for (Count tile = 0; tile + 1 < gathers.first_row.size(); ++tile) {
    PutNumber(gathers.RowsOf(tile).size(), out);
    for (const Gathers::Row row : gathers.RowsOf(tile)) {
      PutNumber(row.nonzeros, out);
      PutNumber(row.reads, out);
    }
    if (!gathers.reuses.empty()) PutList(gathers.reuses[tile], kReuseFields, out);
  }
  if (!gathers.streams.empty()) PutOrder(gathers, out);
  PutNumber(counts.rows_guessed ? 1 : 0, out);
  PutAccuracy(counts.accuracy, out);
  PutNumber(counts.samples.size(), out);
  for (const auto& sample : counts.samples) PutStays(*sample, out);
}

// Reads what PutGathers() wrote into `counts`. Returns false if the data is malformed, or cannot
// belong to `tiles`.
bool GetGathers(const TilingTrace& tiles, bool with_order, Count version, NumberReader& in,
                Counts& counts) {
  const Nest* nest = std::get_if<Nest>(&tiles.a->cut);
  const Nest* b_nest = std::get_if<Nest>(&tiles.b->cut);
  if (nest == nullptr || b_nest == nullptr || nest->k.per_outer() != 1 ||
      b_nest->rows.per_outer() != 1)
    return false;
  Gathers gathers;
  gathers.first_row = {0};
  counts.effectual_rows = in.Get();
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
  if (with_order && !GetOrder(tiles, in, gathers)) return false;
  counts.gathers = std::make_shared<const Gathers>(std::move(gathers));
  if (version >= 3) {
    counts.rows_guessed = in.Get(0, 1) != 0;
    counts.accuracy = GetAccuracy(in);
    counts.samples.resize(in.GetLength(3));
    for (auto& sample : counts.samples) sample = std::make_shared<const StaySample>(GetStays(in));
  } else if (const Count pes = in.GetIndex(); pes > 0) {
    counts.rows_guessed = true;
    counts.samples = {std::make_shared<const StaySample>(GetStaysWithoutRows(tiles, in))};
  }
  for (const auto& sample : counts.samples) {
    for (const MeasuredStay& stay : sample->drawn) {
      if (!IsSound(stay, tiles)) return false;
    }
  }
  return in.ok();
}

constexpr std::array kLongRowFields = {&LongRow::place, &LongRow::partial_outputs};

void PutMerges(const Counts& counts, std::string& out) {
  for (const auto& sample : counts.samples) {
    for (const MeasuredStay& stay : sample->drawn) PutList(stay.long_rows, kLongRowFields, out);
  }
}

bool GetMerges(NumberReader& in, Counts& counts) {
  for (auto& stored : counts.samples) {
    StaySample sample = *stored;
    for (MeasuredStay& stay : sample.drawn) {
      stay.long_rows = GetList(kLongRowFields, in);
      if (!std::ranges::is_sorted(stay.long_rows, {}, &LongRow::place)) return false;
    }
    stored = std::make_shared<const StaySample>(std::move(sample));
  }
  return in.ok();
}

}  // namespace

void WriteCounts(const TilingTrace& tiles, Json& header, std::string& out) {
  PutUnusedLists(out);
  if (const Counts* const counts = tiles.counts_as<Counts>()) {
    header["gathers"] = true;
    if (!counts->gathers->streams.empty()) header["read_order"] = true;
    PutGathers(*counts, out);
    if (!counts->merged) return;
    header["merged"] = ToJson(*counts->merged);
    PutMerges(*counts, out);
  }
}

absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& header, Count version,
                                        NumberReader& in) {
  SkipUnusedLists(in);
  if (!header.contains("gathers")) return SharedCounts();
  auto counts = std::make_shared<Counts>();
  if (!GetGathers(tiles, header.contains("read_order"), version, in, *counts))
    return MalformedTrace("list of B's rows");
  if (!header.contains("merged")) return counts;
  counts->merged = EstimateFromJson(header.at("merged"));
  if (!GetMerges(in, *counts)) return MalformedTrace("list of long rows");
  return counts;
}

}  // namespace tailors::internal::row_wise
