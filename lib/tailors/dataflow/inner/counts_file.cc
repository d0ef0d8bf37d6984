#include "tailors/dataflow/inner/counts_file.h"

#include <algorithm>
#include <array>

#include "nlohmann/json.hpp"
#include "tailors/dataflow/inner/counts.h"
#include "tailors/trace/facts_json.h"
#include "tailors/trace/stored_lists.h"

namespace tailors::internal::inner {
namespace {

constexpr std::array kPairFields = {&TilePair::a_tile,      &TilePair::b_tile,
                                    &TilePair::steps,       &TilePair::longest_block_steps,
                                    &TilePair::new_outputs, &TilePair::spilled};
constexpr std::array kHoldingFields = {&Holding::nonzeros, &Holding::fibers, &Holding::position};
constexpr std::array kColumnFields = {
    &GangColumn::first_holding, &GangColumn::holdings,      &GangColumn::merged,
    &GangColumn::nonzeros,      &GangColumn::fibers,        &GangColumn::received,
    &GangColumn::slab,          &GangColumn::slab_nonzeros, &GangColumn::nonzeros_after,
    &GangColumn::new_outputs,   &GangColumn::spilled};
constexpr std::array kLevelFields = {&OpenOutputs::Level::outputs, &OpenOutputs::Level::stays};

// Whether a file has a histogram of open outputs, and whether its levels are exact or estimates.
enum OpenLevels : Count { kNoLevels, kCountedLevels, kEstimatedLevels };

// Checks a gang from a file: its indexes must be in range and its sizes possible.
bool IsSound(const GangWork& gang) {
  const auto is_occupancy = [](Count nonzeros) { return nonzeros >= 1 && nonzeros <= kMaxIndex; };
  Count blocks = 0;
  for (const GangColumn& column : gang.columns) {
    if (column.first_holding >= gang.holdings.size() || column.holdings == 0 ||
        column.holdings > gang.holdings.size() - column.first_holding ||
        !is_occupancy(column.nonzeros) || !is_occupancy(column.merged) || column.received == 0)
      return false;
    blocks += column.holdings;
  }
  return blocks == gang.steps.size() && gang.gangs_in_pair >= 1 &&
         std::ranges::all_of(gang.holdings, is_occupancy, &Holding::nonzeros);
}

// An optional tile is stored as its index + 1, or as 0 if it is absent.
Count NumberOf(const std::optional<GlbTile>& tile) { return tile ? tile->place + 1 : 0; }

std::optional<GlbTile> TileOfNumber(Count number, const OperandTrace& operand) {
  if (number == 0 || number > operand.glb.tiles.size()) return std::nullopt;
  return GlbTile::At(operand.glb.tiles, number - 1);
}

void PutSample(const GangSample& sample, std::string& out) {
  for (const Count number : {Count{sample.kind.strips}, Count{sample.kind.skip_ahead},
                             sample.kind.band_rows, sample.gangs, sample.drawn.size()})
    PutNumber(number, out);
  for (const GangWork& gang : sample.drawn) {
    PutWeight(gang.weight, out);
    for (const Count number : {gang.a_tile.place, gang.b_tile.place, NumberOf(gang.next_a_tile),
                               NumberOf(gang.next_b_tile), gang.gangs_in_pair})
      PutNumber(number, out);
    PutList(gang.holdings, kHoldingFields, out);
    PutList(gang.columns, kColumnFields, out);
    PutNumber(gang.steps.size(), out);
    for (const Count steps : gang.steps) PutNumber(steps, out);
  }
}

std::optional<GangSample> GetSample(const TilingTrace& tiles, NumberReader& in) {
  constexpr size_t kLeastBytesOfAGang = sizeof(double) + 5;
  GangSample sample{{in.Get(0, 1) != 0, in.Get(0, 1) != 0, in.GetIndex(1)}, in.Get(), {}};
  sample.drawn.resize(in.GetLength(kLeastBytesOfAGang));
  for (GangWork& gang : sample.drawn) {
    gang.weight = GetWeight(in);
    const std::optional<GlbTile> a_tile = TileOfNumber(in.Get() + 1, *tiles.a);
    const std::optional<GlbTile> b_tile = TileOfNumber(in.Get() + 1, *tiles.b);
    if (!a_tile || !b_tile) return std::nullopt;
    gang.a_tile = *a_tile;
    gang.b_tile = *b_tile;
    gang.next_a_tile = TileOfNumber(in.Get(0, tiles.a->glb.tiles.size()), *tiles.a);
    gang.next_b_tile = TileOfNumber(in.Get(0, tiles.b->glb.tiles.size()), *tiles.b);
    gang.gangs_in_pair = in.Get();
    gang.holdings = GetList(kHoldingFields, in);
    gang.columns = GetList(kColumnFields, in);
    gang.steps.resize(in.GetLength(1));
    for (Count& steps : gang.steps) steps = in.Get();
    if (!IsSound(gang)) return std::nullopt;
  }
  return sample;
}

void PutSchedule(const Counts& counts, std::string& out) {
  PutNumber(counts.samples.size(), out);
  for (const auto& sample : counts.samples) PutSample(*sample, out);
  if (!counts.open_outputs) return PutNumber(kNoLevels, out);
  const Count half_width = counts.open_outputs->half_width;
  PutNumber(half_width > 0 ? kEstimatedLevels : kCountedLevels, out);
  if (half_width > 0) PutNumber(half_width, out);
  PutNumber(counts.open_outputs->parts.size(), out);
  for (const OpenOutputs::Rows& part : counts.open_outputs->parts) {
    PutWeight(part.weight, out);
    PutList(part.levels, kLevelFields, out);
  }
}

// Reads what PutSchedule() wrote. Returns false if the data is malformed, or cannot belong to
// `tiles`.
bool GetSchedule(const TilingTrace& tiles, NumberReader& in, Counts& counts) {
  counts.samples.resize(in.GetLength(5));
  for (auto& sample : counts.samples) {
    std::optional<GangSample> read = GetSample(tiles, in);
    if (!read) return false;
    sample = std::make_shared<const GangSample>(std::move(*read));
  }
  if (const Count levels = in.Get(kNoLevels, kEstimatedLevels); levels != kNoLevels) {
    OpenOutputs open;
    if (levels == kEstimatedLevels) open.half_width = in.Get();
    open.parts.resize(in.GetLength(sizeof(double)));
    for (OpenOutputs::Rows& part : open.parts) part = {GetWeight(in), GetList(kLevelFields, in)};
    counts.open_outputs = std::make_shared<const OpenOutputs>(std::move(open));
  }
  return in.ok();
}

}  // namespace

void WriteCounts(const TilingTrace& tiles, Json& header, std::string& out) {
  const Counts& counts = CountsOf(tiles);
  if (const Intersections* const work = counts.intersections.get()) {
    header["intersections"] = {
        {"steps", work->steps}, {"row_pairs", work->row_pairs}, {"sampled", work->sampled}};
    PutList(work->pairs, kPairFields, out);
  }
  PutSchedule(counts, out);
}

absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& header, Count version,
                                        NumberReader& in) {
  auto counts = std::make_shared<Counts>();
  if (header.contains("intersections")) {
    const Json& totals = header.at("intersections");
    std::vector<TilePair> pairs = GetList(kPairFields, in);
    for (const TilePair& pair : pairs) {
      if (pair.a_tile >= tiles.a->glb.tiles.size() || pair.b_tile >= tiles.b->glb.tiles.size())
        return MalformedTrace("list of tile pairs");
    }
    counts->intersections = std::make_shared<const Intersections>(
        Intersections{WholeFromJson(totals.at("steps")), WholeFromJson(totals.at("row_pairs")),
                      totals.at("sampled"), std::move(pairs)});
  }
  if (version >= 2 && !GetSchedule(tiles, in, *counts)) return MalformedTrace("list of gangs");
  return counts;
}

}  // namespace tailors::internal::inner
