#include "tailors/trace/trace_file.h"

#include <array>

#include "absl/strings/match.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/base/hash.h"
#include "tailors/base/memory.h"
#include "tailors/base/version.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

constexpr absl::string_view kMagic = "TAILORS\x1a";
constexpr std::array kPairFields = {&TilePair::a_tile,      &TilePair::b_tile,
                                    &TilePair::steps,       &TilePair::longest_block_steps,
                                    &TilePair::new_outputs, &TilePair::spilled};

void Put(Count number, std::string& out) {
  for (; number >= 0x80; number >>= 7) out.push_back(static_cast<char>(number | 0x80));
  out.push_back(static_cast<char>(number));
}

// Takes numbers off a payload. After a fault it gives their least values, and ok() is false.
class Numbers {
 public:
  explicit Numbers(absl::string_view bytes) : bytes_(bytes) {}

  Count Get(Count least = 0, Count most = ~Count{0}) {
    Count number = 0;
    for (int shift = 0; ok_ && !bytes_.empty() && shift < 64; shift += 7) {
      const auto byte = static_cast<uint8_t>(bytes_[0]);
      bytes_.remove_prefix(1);
      number |= Count{byte & 0x7fU} << shift;
      if (byte >= 0x80) continue;
      if (number >= least && number <= most) return number;
      break;
    }
    ok_ = false;
    return least;
  }

  Index GetIndex(Index least = 0) { return static_cast<Index>(Get(least, kMaxIndex)); }

  // How many items follow, each of at least `item_bytes`.
  Count GetLength(size_t item_bytes) {
    return Get(0, (std::max<size_t>(bytes_.size(), 1) - 1) / item_bytes);
  }

  absl::string_view GetText() {
    const Count size = GetLength(1);
    const absl::string_view text = bytes_.substr(0, size);
    bytes_.remove_prefix(text.size());
    return text;
  }

  bool ok() const { return ok_; }
  bool empty() const { return bytes_.empty(); }

 private:
  absl::string_view bytes_;
  bool ok_ = true;
};

absl::Status Malformed(absl::string_view part) {
  return Failure("the trace's ", part, " is malformed");
}

void PutOperand(const OperandTrace& operand, std::string& out) {
  for (const Axis& axis : {operand.nest.rows, operand.nest.k}) {
    for (const Index extent : {axis.size(), axis.outer(), axis.inner()}) Put(extent, out);
  }
  const TileSet& tiles = operand.pe.tiles;
  Put(tiles.size(), out);
  Count next_cell = 0;
  for (Index row = 0; row < tiles.grid.rows(); ++row) {
    for (Count i = tiles.grid.Offset(row); i < tiles.grid.Offset(row + 1); ++i) {
      const Count cell = Count{row} * tiles.grid.cols() + tiles.grid.indices()[i];
      Put(cell - std::exchange(next_cell, cell + 1), out);
      Put(tiles.occupancy[i], out);
      Put(tiles.fibers[i] - 1, out);
    }
  }
}

using Operands = std::vector<std::shared_ptr<const OperandTrace>>;

absl::StatusOr<Operands::value_type> GetOperand(Numbers& in, Count& memory_bytes) {
  Nest nest;
  for (Axis* axis : {&nest.rows, &nest.k}) {
    const Index size = in.GetIndex();
    const Index outer = in.GetIndex(1);
    *axis = Axis(size, outer, in.GetIndex(1));
  }
  const Count count = in.GetLength(3);
  const Count slabs = nest.k.tiles();
  const Count needed = 16 * Count{nest.rows.tiles()} + 128 * slabs + 24 * count;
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
  return TraceOperand(nest, std::move(tiles).Finish());
}

Json VariantHeader(const VariantTrace& variant, Operands& operands) {
  const auto place = [&](const Operands::value_type& operand) {
    const auto same = [&](const auto& known) {
      return known->nest == operand->nest && known->pe.tiles == operand->pe.tiles;
    };
    const auto at = static_cast<size_t>(std::find_if(operands.begin(), operands.end(), same) -
                                        operands.begin());
    if (at == operands.size()) operands.push_back(operand);
    return at;
  };
  const TilingTrace& tiles = *variant.tiles;
  Json header = {{"variant", variant.variant},
                 {"tiles", ToJson(tiles.tiling)},
                 {"position_space", tiles.position_space},
                 {"tax", ToJson(variant.tax)},
                 {"spilled", ToJson(tiles.spilled)},
                 {"a", place(tiles.a)},
                 {"b", place(tiles.b)}};
  if (variant.chosen_y) header["y"] = *variant.chosen_y;
  if (tiles.intersections) {
    header["intersections"] = {{"steps", tiles.intersections->steps},
                               {"row_pairs", tiles.intersections->row_pairs},
                               {"sampled", tiles.intersections->sampled}};
  }
  return header;
}

absl::StatusOr<VariantTrace> GetVariant(const Json& header, const Operands& operands, Numbers& in) {
  const Count a = WholeFromJson(header.at("a"));
  const Count b = WholeFromJson(header.at("b"));
  if (std::max(a, b) >= operands.size() || operands[a]->nest.k != operands[b]->nest.k) {
    return Malformed("list of operands");
  }
  TilingTrace tiles{TilingFromJson(header.at("tiles")),
                    header.at("position_space"),
                    operands[a],
                    operands[b],
                    EstimateFromJson(header.at("spilled")),
                    std::nullopt};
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
  const Json& tax = header.at("tax");
  return VariantTrace{
      header.at("variant"),
      {WholeFromJson(tax.at("tiles")), WholeFromJson(tax.at("nonzeros"))},
      header.contains("y") ? std::optional(header.at("y").get<double>()) : std::nullopt,
      std::make_shared<const TilingTrace>(std::move(tiles))};
}

absl::StatusOr<Trace> GetTrace(Numbers& in, Count memory_bytes) {
  TAILORS_ASSIGN_OR_RETURN(const Json header, ParseJson(in.GetText(), "the trace's header"));
  Trace trace{FactsFromJson(header.at("workload")), DumpJson(header.at("settings")), {}};
  Operands operands(in.GetLength(7));
  for (auto& operand : operands) {
    TAILORS_ASSIGN_OR_RETURN(operand, GetOperand(in, memory_bytes));
  }
  for (const Json& variant : header.at("variants")) {
    TAILORS_ASSIGN_OR_RETURN(trace.variants.emplace_back(), GetVariant(variant, operands, in));
  }
  if (!in.ok() || !in.empty()) return Malformed("payload");
  return trace;
}

}  // namespace

std::string EncodeTrace(const Trace& trace) {
  Operands operands;
  Json header = {{"version", kVersion},
                 {"workload", ToJson(trace.workload)},
                 {"settings", Json::parse(trace.settings_json)},
                 {"variants", Json::array()}};
  for (const VariantTrace& variant : trace.variants) {
    header["variants"].push_back(VariantHeader(variant, operands));
  }
  const std::string text = DumpJson(header);

  std::string out(kMagic);
  Put(kTraceVersion, out);
  Put(text.size(), out);
  out += text;
  Put(operands.size(), out);
  for (const auto& operand : operands) PutOperand(*operand, out);
  for (const VariantTrace& variant : trace.variants) {
    const std::optional<Intersections>& intersections = variant.tiles->intersections;
    if (!intersections) continue;
    Put(intersections->pairs.size(), out);
    for (const TilePair& pair : intersections->pairs) {
      for (const auto field : kPairFields) Put(pair.*field, out);
    }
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
  Numbers in(bytes.substr(kMagic.size(), size - kMagic.size()));
  if (const Count version = in.Get(); version != kTraceVersion) {
    return Failure("the trace has format version ", version, ", and this release reads up to ",
                   kTraceVersion);
  }
  try {
    return GetTrace(in, memory_bytes);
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
