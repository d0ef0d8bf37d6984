#include "tailors/trace/trace_file.h"

#include <array>
#include <map>

#include "absl/strings/match.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/base/hash.h"
#include "tailors/base/memory.h"
#include "tailors/base/version.h"
#include "tailors/trace/facts_json.h"
#include "tailors/trace/gather_file.h"
#include "tailors/trace/grown_file.h"
#include "tailors/trace/leb128.h"
#include "tailors/trace/schedule_file.h"

namespace tailors::internal {
namespace {

constexpr absl::string_view kMagic = "TAILORS\x1a";
constexpr std::array kPairFields = {&TilePair::a_tile,      &TilePair::b_tile,
                                    &TilePair::steps,       &TilePair::longest_block_steps,
                                    &TilePair::new_outputs, &TilePair::spilled};

absl::Status Malformed(absl::string_view part) {
  return Failure("the trace's ", part, " is malformed");
}

void PutOperand(const OperandTrace& operand, std::string& out) {
  const Nest nest = StoredNest(operand);
  for (const Axis& axis : {nest.rows, nest.k}) {
    for (const Index extent : {axis.size(), axis.outer(), axis.inner()}) PutNumber(extent, out);
  }
  const TileSet& tiles = operand.pe.tiles;
  PutNumber(tiles.size(), out);
  Count next_cell = 0;
  for (Index row = 0; row < tiles.grid.rows(); ++row) {
    for (Count i = tiles.grid.Offset(row); i < tiles.grid.Offset(row + 1); ++i) {
      const Count cell = Count{row} * tiles.grid.cols() + tiles.grid.indices()[i];
      PutNumber(cell - std::exchange(next_cell, cell + 1), out);
      PutNumber(tiles.occupancy[i], out);
      PutNumber(tiles.fibers[i] - 1, out);
    }
  }
}

using Operands = std::vector<SharedOperand>;

absl::StatusOr<SharedOperand> GetOperand(NumberReader& in, Count& memory_bytes) {
  Nest nest;
  for (Axis* axis : {&nest.rows, &nest.k}) {
    const Index size = in.GetIndex();
    const Index outer = in.GetIndex(1);
    *axis = Axis(size, outer, in.GetIndex(1));
  }
  const Count count = in.GetLength(3);
  const Count slabs = nest.k.tiles();
  const Count needed = 20 * Count{nest.rows.tiles()} + 132 * slabs + 24 * count;
  if (needed > memory_bytes) return TooLarge("the trace needs more memory than there is");
  memory_bytes -= needed;

  const Count cells = nest.rows.tiles() * slabs;
  TileSetBuilder tiles(nest.rows.tiles(), nest.k.tiles(), count);
  Count cell = 0;
  for (Count i = 0; i < count; ++i, ++cell) {
    if (cell >= cells) return Malformed("list of tiles");
    cell += in.Get(0, cells - 1 - cell);
    const Index occupancy = in.GetIndex(1);
    const auto rows = static_cast<Index>(in.Get(1, occupancy));
    tiles.Add(static_cast<Index>(cell / slabs), static_cast<Index>(cell % slabs),
              {occupancy, rows + 1});
  }
  if (!in.ok()) return Malformed("list of tiles");
  return TraceOperand(CutOperand::OnGrid(nest, std::move(tiles).Finish()));
}

Json VariantHeader(const VariantTrace& variant, Operands& operands) {
  const auto place = [&](const SharedOperand& operand) {
    const auto same = [&](const auto& known) {
      return StoredNest(*known) == StoredNest(*operand) && known->pe.tiles == operand->pe.tiles;
    };
    const auto at = static_cast<size_t>(std::find_if(operands.begin(), operands.end(), same) -
                                        operands.begin());
    if (at == operands.size()) operands.push_back(operand);
    return at;
  };
  const TilingTrace& tiles = *variant.tiles;
  Json header = {{"variant", variant.variant},
                 {"tiles", ToJson(tiles.tiling)},
                 {"position_space", std::holds_alternative<RunTiling>(tiles.layout())},
                 {"tax", ToJson(variant.tax)},
                 {"spilled", ToJson(tiles.spilled)},
                 {"a", place(tiles.a)},
                 {"b", place(tiles.b)}};
  if (variant.chosen_y) header["y"] = *variant.chosen_y;
  if (!variant.chosen_settings.empty()) header["chosen_settings"] = variant.chosen_settings;
  if (tiles.grown() != nullptr) header["grown"] = true;
  if (tiles.schedule.gathers) header["gathers"] = true;
  if (tiles.intersections) {
    header["intersections"] = {{"steps", tiles.intersections->steps},
                               {"row_pairs", tiles.intersections->row_pairs},
                               {"sampled", tiles.intersections->sampled}};
  }
  return header;
}

// The operands of a file. Only a variant's header says whether one is a grid or runs.
class OperandList {
 public:
  explicit OperandList(Operands stored) : stored_(std::move(stored)) {}

  // Null if there is none at `place`.
  SharedOperand At(Count place, bool position_space) {
    if (place >= stored_.size()) return nullptr;
    if (!position_space) return stored_[place];
    SharedOperand& runs = as_runs_[place];
    if (!runs) runs = std::make_shared<const OperandTrace>(AsRuns(*stored_[place]));
    return runs;
  }

 private:
  Operands stored_;
  std::map<Count, SharedOperand> as_runs_;
};

absl::StatusOr<VariantTrace> GetVariant(const Json& header, OperandList& operands, Count version,
                                        NumberReader& in) {
  const bool position_space = header.at("position_space");
  TilingTrace tiles{.tiling = TilingFromJson(header.at("tiles")),
                    .a = operands.At(WholeFromJson(header.at("a")), position_space),
                    .b = operands.At(WholeFromJson(header.at("b")), position_space),
                    .spilled = EstimateFromJson(header.at("spilled")),
                    .intersections = std::nullopt};
  if (!tiles.a || !tiles.b || tiles.a->slabs != tiles.b->slabs ||
      StoredNest(*tiles.a).k != StoredNest(*tiles.b).k) {
    return Malformed("list of operands");
  }
  if (header.contains("grown") && !GetGrown(in, tiles)) return Malformed("list of grown tiles");
  if (header.contains("intersections")) {
    const Json& totals = header.at("intersections");
    std::vector<TilePair> pairs(in.GetLength(kPairFields.size()));
    for (TilePair& pair : pairs) {
      for (const auto field : kPairFields) pair.*field = in.Get();
      if (pair.a_tile >= tiles.a->glb.tiles.size() || pair.b_tile >= tiles.b->glb.tiles.size()) {
        return Malformed("list of tile pairs");
      }
    }
    tiles.intersections = {WholeFromJson(totals.at("steps")), WholeFromJson(totals.at("row_pairs")),
                           totals.at("sampled"), std::move(pairs)};
  }
  if (version >= 2) {
    std::optional<ScheduleTrace> schedule = GetSchedule(tiles, in);
    if (!schedule) return Malformed("list of gangs");
    tiles.schedule.samples = std::move(schedule->samples);
    tiles.schedule.open_outputs = std::move(schedule->open_outputs);
  }
  if (header.contains("gathers") && !GetGathers(in, tiles)) return Malformed("list of B's rows");
  return VariantTrace{
      header.at("variant"),
      TaxFromJson(header.at("tax")),
      header.contains("y") ? std::optional(header.at("y").get<double>()) : std::nullopt,
      std::make_shared<const TilingTrace>(std::move(tiles)),
      0,
      header.value("chosen_settings", std::vector<std::string>())};
}

absl::StatusOr<Trace> GetTrace(NumberReader& in, Count version, Count memory_bytes) {
  TAILORS_ASSIGN_OR_RETURN(const Json header, ParseJson(in.GetText(), "the trace's header"));
  Trace trace{FactsFromJson(header.at("workload")),
              DumpJson(header.at("settings")),
              {},
              header.contains("model_version") ? WholeFromJson(header.at("model_version")) : 1};
  Operands operands(in.GetLength(7));
  for (auto& operand : operands) {
    TAILORS_ASSIGN_OR_RETURN(operand, GetOperand(in, memory_bytes));
  }
  OperandList list(std::move(operands));
  for (const Json& variant : header.at("variants")) {
    TAILORS_ASSIGN_OR_RETURN(trace.variants.emplace_back(), GetVariant(variant, list, version, in));
  }
  if (!in.ok() || !in.empty()) return Malformed("payload");
  return trace;
}

}  // namespace

Nest StoredNest(const OperandTrace& operand) {
  if (const Nest* nest = std::get_if<Nest>(&operand.cut)) return *nest;
  if (std::holds_alternative<Grown>(operand.cut))
    return {{operand.rows.tiles(), operand.slabs.tiles()}, {1, 1}, {1, 1}};
  return {{operand.rows.tiles(), 1}, {operand.rows.ChildrenOf(0).size(), 1}, {1, 1}};
}

OperandTrace AsRuns(OperandTrace stored) {
  stored.cut = Runs{std::max<Count>(1, stored.glb.occupancies.max()),
                    std::max<Count>(1, stored.pe.occupancies.max())};
  return stored;
}

std::string EncodeTrace(const Trace& trace) {
  Operands operands;
  Json header = {{"version", kVersion},
                 {"model_version", trace.model_version},
                 {"workload", ToJson(trace.workload)},
                 {"settings", Json::parse(trace.settings_json)},
                 {"variants", Json::array()}};
  for (const VariantTrace& variant : trace.variants) {
    header["variants"].push_back(VariantHeader(variant, operands));
  }
  const std::string text = DumpJson(header);

  std::string out(kMagic);
  PutNumber(kTraceVersion, out);
  PutNumber(text.size(), out);
  out += text;
  PutNumber(operands.size(), out);
  for (const auto& operand : operands) PutOperand(*operand, out);
  for (const VariantTrace& variant : trace.variants) {
    if (variant.tiles->grown() != nullptr) PutGrown(*variant.tiles, out);
    if (const std::optional<Intersections>& intersections = variant.tiles->intersections) {
      PutNumber(intersections->pairs.size(), out);
      for (const TilePair& pair : intersections->pairs) {
        for (const auto field : kPairFields) PutNumber(pair.*field, out);
      }
    }
    const ScheduleTrace& schedule = variant.tiles->schedule;
    PutSchedule(schedule, out);
    if (schedule.gathers) PutGathers(*schedule.gathers, schedule.stays.get(), out);
  }
  out += HashOf(out);
  return out;
}

absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes) {
  if (!absl::StartsWith(bytes, kMagic)) return Failure("not a trace; 'tailors trace' writes one");
  const size_t size = bytes.size() - std::min(bytes.size(), Hasher::kHexDigits);
  if (size <= kMagic.size() || HashOf(bytes.substr(0, size)) != bytes.substr(size)) {
    return Failure("the checksum does not match: the trace is truncated or has been altered");
  }
  NumberReader in(bytes.substr(kMagic.size(), size - kMagic.size()));
  const Count version = in.Get();
  if (version == 0 || version > kTraceVersion) {
    return Failure("the trace has format version ", version, ", and this release reads up to ",
                   kTraceVersion);
  }
  try {
    return GetTrace(in, version, memory_bytes);
  } catch (const Json::exception&) {
    return Malformed("header");
  }
}

absl::StatusOr<Trace> ReadTrace(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path));
  absl::StatusOr<Trace> trace = DecodeTrace(bytes, MemoryLimitBytes());
  if (!trace.ok()) return At(path, trace.status());
  return trace;
}

}  // namespace tailors::internal
