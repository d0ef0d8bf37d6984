#include "tailors/dataflow/inner/counts_file.h"

#include <algorithm>
#include <array>

#include "nlohmann/json.hpp"
#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/stored_accuracy.h"
#include "tailors/trace/facts_json.h"
#include "tailors/trace/stored_lists.h"

namespace tailors::internal::inner {
namespace {

constexpr std::array kPairFields = {&TilePair::a_tile,      &TilePair::b_tile,
                                    &TilePair::steps,       &TilePair::longest_block_steps,
                                    &TilePair::new_outputs, &TilePair::spilled};
constexpr std::array kHoldingFields = {&Holding::nonzeros, &Holding::fibers, &Holding::position};
constexpr std::array kColumnFields = {&GangColumn::first_holding, &GangColumn::holdings,
                                      &GangColumn::blocks,        &GangColumn::nonzeros,
                                      &GangColumn::fibers,        &GangColumn::received,
                                      &GangColumn::slab,          &GangColumn::nonzeros_after,
                                      &GangColumn::new_outputs,   &GangColumn::spilled};
constexpr std::array kLevelFields = {&OpenOutputs::Level::outputs, &OpenOutputs::Level::stays};

constexpr Count kLargestSteps = Count{1} << 62;
// Formats 1 and 2 do not say how many row pairs were drawn. At the default budget it was this or
// more.
constexpr Count kDrawsOfOldTraces = 500'000;

// Whether a file has a histogram of open outputs, and whether its levels are exact or estimates.
enum OpenLevels : Count { kNoLevels, kCountedLevels, kEstimatedLevels };

// Checks a gang from a file: its indexes must be in range and its sizes possible.
bool IsSound(const GangWork& gang) {
  const auto is_occupancy = [](Count nonzeros) { return nonzeros >= 1 && nonzeros <= kMaxIndex; };
  std::span<const GangBlock> blocks = gang.blocks;
  for (const GangColumn& column : gang.columns) {
    if (column.first_holding >= gang.holdings.size() || column.holdings == 0 ||
        column.holdings > gang.holdings.size() - column.first_holding ||
        !is_occupancy(column.nonzeros) || column.received == 0 || column.blocks > blocks.size())
      return false;
    Count least = column.first_holding;
    for (const GangBlock& block : blocks.first(column.blocks)) {
      if (block.holding < least || block.holding >= column.first_holding + column.holdings)
        return false;
      least = block.holding + 1;
    }
    blocks = blocks.subspan(column.blocks);
  }
  return blocks.empty() && gang.gangs_in_pair >= 1 &&
         std::ranges::all_of(gang.holdings, is_occupancy, &Holding::nonzeros);
}

// An optional tile is stored as its index + 1, or as 0 if it is absent.
Count NumberOf(const std::optional<GlbTile>& tile) { return tile ? tile->place + 1 : 0; }

std::optional<GlbTile> TileOfNumber(Count number, const OperandTrace& operand) {
  if (number == 0 || number > operand.glb.tiles.size()) return std::nullopt;
  return GlbTile::At(operand.glb.tiles, number - 1);
}

// The noises, weights and halves are stored only for a gang that was sampled within.
void PutColumns(const GangWork& gang, std::string& out) {
  PutNumber(gang.sampled_within ? 1 : 0, out);
  if (gang.sampled_within) PutNumber(gang.glanced ? 1 : 0, out);
  PutList(gang.columns, kColumnFields, out);
  PutNumber(gang.blocks.size(), out);
  for (const GangBlock& block : gang.blocks) {
    PutNumber(block.holding, out);
    PutNumber(block.steps, out);
    if (gang.sampled_within) PutSigned(block.noise, out);
  }
  for (size_t i = 0; gang.sampled_within && i < gang.columns.size(); ++i) {
    const GangColumn& column = gang.columns[i];
    PutSigned(column.output_noise, out);
    PutNumber(static_cast<Count>(column.half), out);
    if (column.half != Half::kBoth) PutWeight(column.weight, out);
  }
}

void GetColumns(NumberReader& in, GangWork& gang) {
  gang.sampled_within = in.Get(0, 1) != 0;
  gang.glanced = gang.sampled_within && in.Get(0, 1) != 0;
  gang.columns = GetList(kColumnFields, in);
  gang.blocks.resize(in.GetLength(2));
  for (GangBlock& block : gang.blocks) {
    block.holding = in.GetIndex();
    block.steps = in.Get(0, kLargestSteps);
    if (gang.sampled_within) block.noise = static_cast<int32_t>(GetSigned(in));
  }
  for (size_t i = 0; gang.sampled_within && i < gang.columns.size(); ++i) {
    GangColumn& column = gang.columns[i];
    column.output_noise = GetSigned(in);
    column.half = static_cast<Half>(in.Get(0, static_cast<Count>(Half::kBoth)));
    if (column.half != Half::kBoth) column.weight = GetWeight(in);
  }
}

// Format 2 merged light columns into one entry, and listed the steps of every block. Such an entry
// becomes its mean column, weighted by how many it merged. Returns false if the data is malformed.
bool GetMergedColumns(NumberReader& in, GangWork& gang) {
  constexpr size_t kFields = 11;
  gang.columns.resize(in.GetLength(kFields));
  for (GangColumn& column : gang.columns) {
    column.first_holding = in.GetIndex();
    column.holdings = in.GetIndex(1);
    const Count merged = in.GetIndex(1);
    const auto mean = [&](Count least) {
      return std::max(least, (in.Get(0, kLargestSteps) + merged / 2) / merged);
    };
    column.weight = static_cast<double>(merged);
    for (const auto field : {&GangColumn::nonzeros, &GangColumn::fibers, &GangColumn::received})
      column.*field = mean(1);
    column.slab = in.Get();
    in.Get();  // The nonzeros of the slab.
    column.nonzeros_after = in.Get();
    for (const auto field : {&GangColumn::new_outputs, &GangColumn::spilled})
      column.*field = mean(0);
  }
  Count left = in.GetLength(1);
  CarriedRounding round;
  Count turn = 0;
  for (GangColumn& column : gang.columns) {
    if (column.holdings > left) return false;
    left -= column.holdings;
    for (Count i = column.first_holding; i < column.first_holding + column.holdings; ++i) {
      const Count steps = round(static_cast<double>(in.Get(0, kLargestSteps)) / column.weight);
      if (steps > 0) gang.blocks.push_back({static_cast<Index>(i), 0, steps});
      column.blocks += steps > 0 ? 1U : 0U;
    }
    if (column.weight == 1) continue;
    gang.sampled_within = true;
    column.half = ++turn % 2 == 0 ? Half::kFirst : Half::kSecond;
  }
  return left == 0;
}

void PutSample(const GangSample& sample, std::string& out) {
  for (const Count number : {Count{sample.kind.strips}, Count{sample.kind.skip_ahead},
                             sample.kind.band_rows, sample.kind.most_holdings})
    PutNumber(number, out);
  PutLevel(sample.level, out);
  PutReal(sample.work, out);
  PutNumber(sample.gangs, out);
  PutNumber(sample.drawn.size(), out);
  for (const GangWork& gang : sample.drawn) {
    PutWeight(gang.weight, out);
    for (const Count number : {gang.a_tile.place, gang.b_tile.place, NumberOf(gang.next_a_tile),
                               NumberOf(gang.next_b_tile), gang.gangs_in_pair})
      PutNumber(number, out);
    PutReal(gang.gangs_with_work, out);
    PutList(gang.holdings, kHoldingFields, out);
    PutColumns(gang, out);
  }
}

std::optional<GangSample> GetSample(const TilingTrace& tiles, Count version, NumberReader& in) {
  constexpr size_t kLeastBytesOfAGang = sizeof(double) + 5;
  GangSample sample;
  sample.kind = {in.Get(0, 1) != 0, in.Get(0, 1) != 0, in.GetIndex(1)};
  sample.kind.most_holdings = sample.kind.band_rows;
  if (version >= 3) {
    sample.kind.most_holdings = in.GetIndex(1);
    sample.level = GetLevel(in);
    sample.work = GetReal(in);
  }
  sample.kind = Narrowest(tiles, sample.kind);
  sample.gangs = in.Get();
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
    const auto gangs = static_cast<double>(gang.gangs_in_pair);
    gang.gangs_with_work = version >= 3 ? GetReal(in, gangs) : gangs;
    gang.holdings = GetList(kHoldingFields, in);
    if (version >= 3) {
      GetColumns(in, gang);
    } else if (!GetMergedColumns(in, gang)) {
      return std::nullopt;
    }
    if (!IsSound(gang)) return std::nullopt;
  }
  return sample;
}

void PutSchedule(const Counts& counts, std::string& out) {
  PutNumber(counts.may_hold_back ? 1 : 0, out);
  PutAccuracy(counts.accuracy, out);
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
bool GetSchedule(const TilingTrace& tiles, Count version, NumberReader& in, Counts& counts) {
  if (version >= 3) {
    counts.may_hold_back = in.Get(0, 1) != 0;
    counts.accuracy = GetAccuracy(in);
  }
  counts.samples.resize(in.GetLength(5));
  for (auto& sample : counts.samples) {
    std::optional<GangSample> read = GetSample(tiles, version, in);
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
    header["intersections"] = {{"steps", work->steps},
                               {"row_pairs", work->row_pairs},
                               {"sampled", work->sampled},
                               {"draws", work->draws},
                               {"pair_draws", work->pair_draws}};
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
                      totals.at("sampled"), std::move(pairs), false,
                      WholeFromJson(totals.value("draws", Json(kDrawsOfOldTraces))),
                      WholeFromJson(totals.value("pair_draws", Json(kDrawsOfOldTraces)))});
  }
  if (version >= 2 && !GetSchedule(tiles, version, in, *counts))
    return MalformedTrace("list of gangs");
  return counts;
}

}  // namespace tailors::internal::inner
