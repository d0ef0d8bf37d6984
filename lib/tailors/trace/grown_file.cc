#include "tailors/trace/grown_file.h"

namespace tailors::internal {
namespace {

constexpr std::array kGrowthFields = {&Growth::glb_a, &Growth::glb_b, &Growth::pe_a, &Growth::pe_b,
                                      &Growth::log_outputs};

// How the room that a micro tile takes was reckoned while the tiles grew. Trace format 2 has only
// the first two values.
enum Pricing : Count { kByNonzeros, kAsPublished, kWithMetadata };

void PutSpan(Span span, std::string& out) {
  PutNumber(span.begin, out);
  PutNumber(span.size(), out);
}

Span GetSpan(NumberReader& in) {
  const Index begin = in.GetIndex();
  return {begin, begin + in.GetIndex(1)};
}

// For each PE tile, writes the rows that it spans, and whether it begins a new GLB tile.
void PutGrownOperand(const OperandTrace& operand, std::string& out) {
  const auto& grown = std::get<Grown>(operand.cut);
  PutNumber(grown.micro_tiles, out);
  if (grown.growth.charges_metadata()) PutNumber(grown.micro_rows, out);
  for (size_t i = 0; i < grown.rows.size(); ++i) {
    PutSpan(grown.rows[i], out);
    PutNumber(i == 0 || operand.rows.parent[i] != operand.rows.parent[i - 1] ? 1 : 0, out);
  }
}

// Reads what PutGrownOperand() wrote. Returns null unless each row of the stored grid has exactly
// one PE tile, and those tiles are in the order of their slabs.
SharedOperand GetGrownOperand(const OperandTrace& stored, Grown grown, NumberReader& in) {
  const Pattern& grid = stored.pe.tiles.grid;
  grown.micro_tiles = in.Get();
  if (grown.growth.charges_metadata()) grown.micro_rows = in.Get();
  Grouping rows;
  for (Index i = 0; i < grid.rows(); ++i) {
    if (!in.ok() || grid.Row(i).size() != 1 || (i > 0 && grid.Row(i)[0] < grid.Row(i - 1)[0]))
      return nullptr;
    grown.rows.push_back(GetSpan(in));
    const bool begins_slab = i == 0 || grid.Row(i)[0] != grid.Row(i - 1)[0];
    rows.parent.push_back(rows.parents() + static_cast<Index>(in.Get(begins_slab ? 1 : 0, 1)) - 1);
  }
  return TraceOperand(
             {std::move(grown), std::move(rows), Grouping::Even(grid.cols(), 1), stored.pe.tiles})
      .value_or(nullptr);
}

}  // namespace

void PutGrown(const TilingTrace& tiles, std::string& out) {
  const Grown& grown = *tiles.grown();
  for (const auto field : kGrowthFields) PutNumber(grown.growth.*field, out);
  const Growth& growth = grown.growth;
  PutNumber(growth.published            ? kAsPublished
            : growth.charges_metadata() ? kWithMetadata
                                        : kByNonzeros,
            out);
  for (const MicroPrices& prices : {growth.a_prices, growth.b_prices}) {
    if (!growth.charges_metadata()) break;
    for (const Count number : {prices.nonzero, prices.index, Count{prices.lists_rows}})
      PutNumber(number, out);
  }
  for (const GrownStay& stay : *grown.stays) {
    PutNumber(stay.panel, out);
    PutSpan(stay.k, out);
    PutSpan(stay.n, out);
  }
  PutGrownOperand(*tiles.a, out);
  PutGrownOperand(*tiles.b, out);
}

bool GetGrown(NumberReader& in, TilingTrace& tiles) {
  Growth growth;
  for (const auto field : kGrowthFields) growth.*field = in.Get();
  const Count pricing = in.Get(kByNonzeros, kWithMetadata);
  growth.published = pricing == kAsPublished;
  for (MicroPrices* prices : {&growth.a_prices, &growth.b_prices}) {
    if (pricing == kAsPublished) *prices = Growth::kPublishedPrices;
    if (pricing == kWithMetadata) *prices = {in.GetIndex(1), in.GetIndex(1), in.Get(0, 1) != 0};
  }
  auto stays = std::make_shared<std::vector<GrownStay>>();
  while (in.ok() && stays->size() < tiles.a->slabs.tiles())
    stays->push_back({in.GetIndex(), GetSpan(in), GetSpan(in)});
  tiles.a = GetGrownOperand(*tiles.a, {growth, stays, {}, true}, in);
  tiles.b = GetGrownOperand(*tiles.b, {growth, stays, {}}, in);

  return in.ok() && tiles.a && tiles.b;
}

}  // namespace tailors::internal
