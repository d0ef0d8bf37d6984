#include "tailors/trace/trace_format.h"

#include <map>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/hash.h"
#include "tailors/base/version.h"
#include "tailors/trace/facts_json.h"
#include "tailors/trace/grown_file.h"
#include "tailors/trace/leb128.h"

namespace tailors::internal {
namespace {

constexpr absl::string_view kMagic = "TAILORS\x1a";

// The name of the dataflow that a variant ran: its own choice if it made one, or else the run's.
// Traces of format 1 have no such setting, since there was one dataflow.
std::string DataflowOfVariant(const Json& settings,
                              const std::vector<std::string>& chosen_settings) {
  std::string name =
      settings.contains("dataflow") ? settings.at("dataflow").get<std::string>() : "inner";
  for (absl::string_view chosen : chosen_settings) {
    if (absl::ConsumePrefix(&chosen, "dataflow=")) name = std::string(chosen);
  }
  return name;
}

// Writes the grid, and then each nonempty PE tile in row-major order: how many empty cells of the
// grid were skipped before it, its occupancy and its nonempty rows.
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

// Reads what PutOperand() wrote, and takes the memory that it needs off `memory_bytes`.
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
    if (cell >= cells) return MalformedTrace("list of tiles");
    cell += in.Get(0, cells - 1 - cell);
    const Index occupancy = in.GetIndex(1);
    const auto rows = static_cast<Index>(in.Get(1, occupancy));
    tiles.Add(static_cast<Index>(cell / slabs), static_cast<Index>(cell % slabs),
              {occupancy, rows + 1});
  }
  if (!in.ok()) return MalformedTrace("list of tiles");
  return TraceOperand(CutOperand::OnGrid(nest, std::move(tiles).Finish()));
}

// A variant's entry in the file's header. It refers to its operands by their places in `operands`,
// to which they are added if they are new. So variants that cut an operand alike share one copy.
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
  return header;
}

// The operands of a file, which are all stored as grids. A variant's header says, by the key
// `position_space`, whether its operands are really runs.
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

absl::StatusOr<VariantTrace> GetVariant(const Json& header, const Json& settings,
                                        OperandList& operands, Count version,
                                        FindCountsFormat find_format, NumberReader& in) {
  const bool position_space = header.at("position_space");
  TilingTrace tiles{.tiling = TilingFromJson(header.at("tiles")),
                    .a = operands.At(WholeFromJson(header.at("a")), position_space),
                    .b = operands.At(WholeFromJson(header.at("b")), position_space),
                    .spilled = EstimateFromJson(header.at("spilled"))};
  if (!tiles.a || !tiles.b || tiles.a->slabs != tiles.b->slabs ||
      StoredNest(*tiles.a).k != StoredNest(*tiles.b).k) {
    return MalformedTrace("list of operands");
  }
  if (header.contains("grown") && !GetGrown(in, tiles))
    return MalformedTrace("list of grown tiles");
  std::vector<std::string> chosen = header.value("chosen_settings", std::vector<std::string>());
  TAILORS_ASSIGN_OR_RETURN(const CountsFormat* format,
                           find_format(DataflowOfVariant(settings, chosen), tiles));
  TAILORS_ASSIGN_OR_RETURN(tiles.counts, format->ReadCounts(tiles, header, version, in));
  return VariantTrace{
      header.at("variant"),
      TaxFromJson(header.at("tax")),
      header.contains("y") ? std::optional(header.at("y").get<double>()) : std::nullopt,
      std::make_shared<const TilingTrace>(std::move(tiles)),
      0,
      std::move(chosen)};
}

absl::StatusOr<Trace> GetTrace(NumberReader& in, Count version, Count memory_bytes,
                               FindCountsFormat find_format) {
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
    TAILORS_ASSIGN_OR_RETURN(
        trace.variants.emplace_back(),
        GetVariant(variant, header.at("settings"), list, version, find_format, in));
  }
  if (!in.ok() || !in.empty()) return MalformedTrace("payload");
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

absl::StatusOr<std::string> EncodeTrace(const Trace& trace, FindCountsFormat find_format) {
  Operands operands;
  Json header = {{"version", kVersion},
                 {"model_version", trace.model_version},
                 {"workload", ToJson(trace.workload)},
                 {"settings", Json::parse(trace.settings_json)},
                 {"variants", Json::array()}};
  std::string variants;  // Each variant's grown tiles, if any, and its counts.
  for (const VariantTrace& variant : trace.variants) {
    const TilingTrace& tiles = *variant.tiles;
    TAILORS_ASSIGN_OR_RETURN(
        const CountsFormat* format,
        find_format(DataflowOfVariant(header["settings"], variant.chosen_settings), tiles));
    Json own_header = VariantHeader(variant, operands);
    if (tiles.grown() != nullptr) PutGrown(tiles, variants);
    format->WriteCounts(tiles, own_header, variants);
    header["variants"].push_back(std::move(own_header));
  }
  const std::string text = DumpJson(header);

  std::string out(kMagic);
  PutNumber(kTraceVersion, out);
  PutNumber(text.size(), out);
  out += text;
  PutNumber(operands.size(), out);
  for (const auto& operand : operands) PutOperand(*operand, out);
  out += variants;
  out += HashOf(out);
  return out;
}

absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes,
                                  FindCountsFormat find_format) {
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
    return GetTrace(in, version, memory_bytes, find_format);
  } catch (const Json::exception&) {
    return MalformedTrace("header");
  }
}

}  // namespace tailors::internal
