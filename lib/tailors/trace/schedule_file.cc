#include "tailors/trace/schedule_file.h"

#include <array>
#include <bit>
#include "tailors/trace/stored_lists.h"

namespace tailors::internal {
namespace {

constexpr std::array kGangFields = {&GangWork::a_tile, &GangWork::b_tile, &GangWork::next_a_tile,
                                    &GangWork::next_b_tile, &GangWork::gangs_in_pair};
constexpr std::array kHoldingFields = {&Holding::nonzeros, &Holding::fibers, &Holding::position};
constexpr std::array kColumnFields = {
    &GangColumn::first_holding, &GangColumn::holdings,      &GangColumn::merged,
    &GangColumn::nonzeros,      &GangColumn::fibers,        &GangColumn::received,
    &GangColumn::slab,          &GangColumn::slab_nonzeros, &GangColumn::nonzeros_after,
    &GangColumn::new_outputs,   &GangColumn::spilled};
constexpr std::array kLevelFields = {&OpenOutputs::Level::outputs, &OpenOutputs::Level::stays};

// How the levels of open outputs were found.
enum OpenLevels : Count { kNoLevels, kCountedLevels, kEstimatedLevels };

bool IsSound(const GangWork& gang, const TilingTrace& tiles) {
  const auto is_occupancy = [](Count nonzeros) { return nonzeros >= 1 && nonzeros <= kMaxIndex; };
  Count blocks = 0;
  for (const GangColumn& column : gang.columns) {
    if (column.first_holding >= gang.holdings.size() || column.holdings == 0 ||
        column.holdings > gang.holdings.size() - column.first_holding ||
        !is_occupancy(column.nonzeros) || !is_occupancy(column.merged) || column.received == 0)
      return false;
    blocks += column.holdings;
  }
  const Count a_tiles = tiles.a->glb.tiles.size();
  const Count b_tiles = tiles.b->glb.tiles.size();
  return blocks == gang.steps.size() && gang.a_tile < a_tiles && gang.b_tile < b_tiles &&
         gang.next_a_tile <= a_tiles && gang.next_b_tile <= b_tiles && gang.gangs_in_pair >= 1 &&
         std::ranges::all_of(gang.holdings, is_occupancy, &Holding::nonzeros);
}

void PutSample(const GangSample& sample, std::string& out) {
  for (const Count number : {Count{sample.kind.strips}, Count{sample.kind.skip_ahead},
                             sample.kind.band_rows, sample.gangs, sample.drawn.size()})
    PutNumber(number, out);
  for (const GangWork& gang : sample.drawn) {
    PutWeight(gang.weight, out);
    for (const auto field : kGangFields) PutNumber(gang.*field, out);
    PutList(gang.holdings, kHoldingFields, out);
    PutList(gang.columns, kColumnFields, out);
    PutNumber(gang.steps.size(), out);
    for (const Count steps : gang.steps) PutNumber(steps, out);
  }
}

GangSample GetSample(NumberReader& in) {
  GangSample sample{{in.Get(0, 1) != 0, in.Get(0, 1) != 0, in.GetIndex(1)}, in.Get(), {}};
  sample.drawn.resize(in.GetLength(sizeof(double) + kGangFields.size()));
  for (GangWork& gang : sample.drawn) {
    gang.weight = GetWeight(in);
    for (const auto field : kGangFields) gang.*field = in.Get();
    gang.holdings = GetList(kHoldingFields, in);
    gang.columns = GetList(kColumnFields, in);
    gang.steps.resize(in.GetLength(1));
    for (Count& steps : gang.steps) steps = in.Get();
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
    sample = std::make_shared<const GangSample>(GetSample(in));
    for (const GangWork& gang : sample->drawn) {
      if (!IsSound(gang, tiles)) return std::nullopt;
    }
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
