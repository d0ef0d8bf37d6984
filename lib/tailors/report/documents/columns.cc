#include "tailors/report/documents/columns.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/base/memory.h"
#include "tailors/report/table.h"

namespace tailors::internal {

namespace {

Column ColumnOf(const char* title, Notation notation, const std::vector<std::string>& keys) {
  Column column{title, notation, {}};
  for (const Figure& figure : Figures()) {
    if (std::ranges::count(keys, figure.key) != 0) column.figures.push_back(&figure);
  }
  return column;
}

BufferColumns ColumnsOf(const NamedBuffer& buffer) {
  return {buffer.name,
          buffer.of,
          {ColumnOf("tiles", Notation::kCount, {buffer.KeyOf("tiles")}),
           ColumnOf("median", Notation::kCount, {buffer.KeyOf("occupancy_p50")}),
           ColumnOf("fullest", Notation::kCount, {buffer.KeyOf("occupancy_max")}),
           ColumnOf("overbooked", Notation::kPercent, {buffer.KeyOf("overbooking_rate")}),
           ColumnOf("utilisation", Notation::kPercent, {buffer.KeyOf("utilisation")}),
           ColumnOf("bumped", Notation::kPercent, {buffer.KeyOf("bumped_share")}),
           ColumnOf("reused", Notation::kPercent, {buffer.KeyOf("reused_share")}),
           ColumnOf("streaming", Notation::kPercent, {buffer.KeyOf("streaming_overhead")})}};
}

}  // namespace

Json Column::ValueOf(const RunResult& run, const VariantResult& result) const {
  const ResultRow row(run, result);
  if (figures.size() == 1) return figures[0]->value(row);
  Json values = Json::array();
  for (const Figure* figure : figures) values.push_back(figure->value(row));
  return values;
}

std::string CellText(const Column& column, const RunResult& run, const VariantResult& result) {
  const Json value = column.ValueOf(run, result);
  switch (column.notation) {
    case Notation::kExtents:
      return absl::StrJoin(value.get<std::vector<Count>>(), "x");
    case Notation::kCount:
      return Grouped(value);
    case Notation::kTimes:
      return Times(value);
    case Notation::kPercent:
      return Percent(value);
    case Notation::kBytes:
      return FormatBytes(value.get<double>());
    case Notation::kMillijoules:
      return Millijoules(value.get<double>());
    case Notation::kText:
      break;
  }
  return JsonToText(value);
}

std::span<const Column> TotalsColumns() {
  static const std::vector<Column> columns = {
      ColumnOf("variant", Notation::kText, {"variant"}),
      ColumnOf("GLB tile MxKxN", Notation::kExtents, {"tile_glb_m", "tile_glb_k", "tile_glb_n"}),
      ColumnOf("PE tile MxKxN", Notation::kExtents, {"tile_pe_m", "tile_pe_k", "tile_pe_n"}),
      ColumnOf("cycles", Notation::kCount, {"cycles"}),
      ColumnOf("cycles/bound", Notation::kTimes, {"lower_bound_cycles_ratio"}),
      ColumnOf("bottleneck", Notation::kText, {"bottleneck"}),
      ColumnOf("energy mJ", Notation::kMillijoules, {"energy_pj"}),
      ColumnOf("DRAM bytes", Notation::kBytes, {"dram_bytes"}),
      ColumnOf("bytes/bound", Notation::kTimes, {"lower_bound_dram_bytes_ratio"})};
  return columns;
}

std::span<const Column> BriefColumns() {
  static const std::vector<Column> columns = [] {
    constexpr std::array kOnlyInDetails = {"lower_bound_cycles_ratio", "bottleneck",
                                           "lower_bound_dram_bytes_ratio"};
    std::vector<Column> few(TotalsColumns().begin(), TotalsColumns().end());
    std::erase_if(few, [&](const Column& column) {
      return std::ranges::count(kOnlyInDetails, column.figures[0]->key) != 0;
    });
    return few;
  }();
  return columns;
}

std::span<const Column> SpentColumns() {
  static const std::vector<Column> columns = [] {
    std::vector<Column> all;
    all.reserve(kActivities.size());
    for (const Activity& activity : kActivities)
      all.push_back(ColumnOf(activity.title, Notation::kCount,
                             {absl::StrCat("cycles_spent_", activity.key)}));
    return all;
  }();
  return columns;
}

std::span<const BufferColumns> ColumnsByBuffer() {
  static const std::vector<BufferColumns> all = [] {
    std::vector<BufferColumns> buffers;
    for (const NamedBuffer& buffer : NamedBuffers()) buffers.push_back(ColumnsOf(buffer));
    return buffers;
  }();
  return all;
}

}  // namespace tailors::internal
