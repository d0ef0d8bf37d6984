// Lists the columns of Z that the gang reaches, with their multiplies. The outputs of a sample of
// them are counted (fiber_outputs.h), and the rest get outputs in proportion to their multiplies
// (product/output_shares.h). Where runs cut a column of B, its parts share its outputs likewise.
#include "tailors/dataflow/inner/gangs/column_outputs.h"

#include <algorithm>

namespace tailors::internal::inner {

ColumnOutputs::ColumnOutputs(const Workload& workload, const TilingTrace& trace,
                             const HeldTiles& held, const Matches& matches)
    : workload_(workload),
      held_(held),
      matches_(matches),
      b_(workload.b(), trace.b->cut),
      outputs_(workload, trace, held) {}

void ColumnOutputs::BeginGang() {
  outputs_.BeginGang();
  per_multiply_.clear();
}

void ColumnOutputs::List(const Meeting& meeting, const DrawnColumn& column, Index place) {
  Span ns = matches_.FibersOf(column.column);
  if (held_.cuts_rows()) {
    const Pattern& b = workload_.b();
    const auto [first, last] = b_.PositionsOf(meeting.columns()[column.column].row);
    const auto list_a_part = [&](Index n, Count begin, Count end) {
      const Count multiplies = held_.NonzerosAt({b.indices() + begin, b.indices() + end});
      if (multiplies == 0) return;
      listed_.push_back({static_cast<double>(multiplies), column.weight});
      places_.push_back({n, place});
    };
    if (b.Offset(ns.begin) < first) {
      list_a_part(ns.begin, first, std::min(last, b.Offset(ns.begin + 1)));
      ++ns.begin;
    }
    if (ns.size() > 0 && b.Offset(ns.end) > last) {
      --ns.end;
      list_a_part(ns.end, b.Offset(ns.end), last);
    }
  }
  size_t end = listed_.size();
  size_t reached = 0;
  matches_.ForEachFiber(
      ns, [&](Index /*n*/, Count multiplies) { reached += multiplies != 0 ? 1U : 0U; });
  if (reached == 0) return;
  // A fiber without multiplies is written too, and then overwritten, which spares a branch.
  listed_.resize(end + reached + 1);
  places_.resize(end + reached + 1);
  matches_.ForEachFiber(ns, [&](Index n, Count multiplies) {
    listed_[end] = {static_cast<double>(multiplies), column.weight};
    places_[end] = {n, place};
    end += multiplies != 0 ? 1 : 0;
  });
  listed_.pop_back();
  places_.pop_back();
}

// How many of the listed fibers can have their outputs counted within `work`.
double ColumnOutputs::FibersFor(double work) const {
  const Pattern& b = workload_.b();
  double chances = 0;
  double nonzeros = 0;
  double multiplies = 0;
  for (size_t i = 0; i < listed_.size(); ++i) {
    const double chance = listed_[i].work * listed_[i].weight;
    chances += chance;
    nonzeros += chance * static_cast<double>(b.Row(places_[i].n).size());
    multiplies += chance * listed_[i].work;
  }
  return work / outputs_.WorkFor(Ratio(nonzeros, chances), Ratio(multiplies, chances));
}

// The outputs of a part of B's column `n`: the whole column's, scaled by the part's `multiplies`.
OutputShare ColumnOutputs::OfAPart(Index n, double multiplies, Index tile_row, double& work) {
  const auto [known, is_new] = per_multiply_.try_emplace(n);
  if (is_new) {
    known->second =
        outputs_.Of(n, tile_row, work) * Ratio(1, held_.NonzerosAt(workload_.b().Row(n)));
  }
  return known->second * multiplies;
}

bool ColumnOutputs::Add(const Meeting& meeting, std::span<const DrawnColumn> drawn, double fewest,
                        double affordable, Random& random, std::span<OutputShare> shares,
                        double& work) {
  listed_.clear();
  places_.clear();
  for (Index i = 0; i < drawn.size(); ++i) List(meeting, drawn[i], i);
  const auto count = [&](size_t i) {
    const auto [n, place] = places_[i];
    const Index tile_row = meeting.columns()[drawn[place].column].row;
    return held_.cuts_rows() ? OfAPart(n, listed_[i].work, tile_row, work)
                             : outputs_.Of(n, tile_row, work);
  };
  return ShareOutOutputs(listed_, std::max(fewest, FibersFor(affordable)), random, count,
                         [&](size_t i, OutputShare share) { shares[places_[i].drawn] += share; });
}

}  // namespace tailors::internal::inner
