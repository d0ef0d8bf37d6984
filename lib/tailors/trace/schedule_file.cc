#include "tailors/trace/schedule_file.h"

#include <array>
#include <bit>
#include "tailors/trace/stored_lists.h"

namespace tailors::internal {
namespace {

constexpr std::array kHoldingFields = {&Holding::nonzeros, &Holding::fibers, &Holding::position};
constexpr std::array kColumnFields = {
    &GangColumn::first_holding, &GangColumn::holdings,      &GangColumn::merged,
    &GangColumn::nonzeros,      &GangColumn::fibers,        &GangColumn::received,
    &GangColumn::slab,          &GangColumn::slab_nonzeros, &GangColumn::nonzeros_after,
    &GangColumn::new_outputs,   &GangColumn::spilled};
constexpr std::array kLevelFields = {&OpenOutputs::Level::outputs, &OpenOutputs::Level::stays};

// How the levels of open outputs were found.
enum OpenLevels : Count { kNoLevels, kCountedLevels, kEstimatedLevels };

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

// A tile that may be absent is stored as its place + 1, or as 0.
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

}  // namespace

void PutSchedule(const ScheduleTrace& schedule, std::string& out) {
  PutNumber(schedule.samples.size(), out);
  for (const auto& sample : schedule.samples) PutSample(*sample, out);
  if (!schedule.open_outputs) return PutNumber(kNoLevels, out);
  const Count half_width = schedule.open_outputs->half_width;
  PutNumber(half_width > 0 ? kEstimatedLevels : kCountedLevels, out);
  if (half_width > 0) PutNumber(half_width, out);
  PutNumber(schedule.open_outputs->parts.size(), out);
  for (const OpenOutputs::Rows& part : schedule.open_outputs->parts) {
    PutWeight(part.weight, out);
    PutList(part.levels, kLevelFields, out);
  }
}

std::optional<ScheduleTrace> GetSchedule(const TilingTrace& tiles, NumberReader& in) {
  ScheduleTrace schedule;
  schedule.samples.resize(in.GetLength(5));
  for (auto& sample : schedule.samples) {
    std::optional<GangSample> read = GetSample(tiles, in);
    if (!read) return std::nullopt;
    sample = std::make_shared<const GangSample>(std::move(*read));
  }
  if (const Count levels = in.Get(kNoLevels, kEstimatedLevels); levels != kNoLevels) {
    OpenOutputs open;
    if (levels == kEstimatedLevels) open.half_width = in.Get();
    open.parts.resize(in.GetLength(sizeof(double)));
    for (OpenOutputs::Rows& part : open.parts) part = {GetWeight(in), GetList(kLevelFields, in)};
    schedule.open_outputs = std::make_shared<const OpenOutputs>(std::move(open));
  }
  return in.ok() ? std::optional(std::move(schedule)) : std::nullopt;
}

}  // namespace tailors::internal
