#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

Index FirstOfTile(Index x, Index outer, Index inner) { return x - x % outer % inner; }

}  // namespace

PlainTiles CutPlainly(const Pattern& operand, Shape outer, Shape inner) {
  PlainTiles tiles;
  for (const auto& [row, k] : PointsOf(operand)) {
    tiles[{FirstOfTile(row, outer.rows, inner.rows), FirstOfTile(k, outer.k, inner.k)}].emplace(row,
                                                                                                k);
  }
  return tiles;
}

Count FullestTile(const Pattern& operand, Shape outer, Shape inner) {
  std::map<Corner, Count> counts;
  Count fullest = 0;
  for (Index row = 0; row < operand.rows(); ++row) {
    for (const Index k : operand.Row(row)) {
      fullest = std::max(
          fullest,
          ++counts[{FirstOfTile(row, outer.rows, inner.rows), FirstOfTile(k, outer.k, inner.k)}]);
    }
  }
  return fullest;
}

Count NonemptyRowsOf(const Points& tile) {
  std::set<Index> rows;
  for (const auto& point : tile) rows.insert(point.first);
  return rows.size();
}

Count PlainSteps(const std::vector<Index>& a, const std::vector<Index>& b) {
  Count steps = 0;
  int last = 0;
  for (size_t i = 0, j = 0; i < a.size() && j < b.size();) {
    const int behind = a[i] < b[j] ? -1 : static_cast<int>(a[i] > b[j]);
    steps += behind == 0 || behind != last ? 1 : 0;
    last = behind;
    i += behind <= 0 ? 1 : 0;
    j += behind >= 0 ? 1 : 0;
  }
  return steps;
}

std::map<Index, std::vector<Index>> FibersOf(const Points& tile) {
  std::map<Index, std::vector<Index>> fibers;
  for (const auto& [row, k] : tile) fibers[row].push_back(k);
  return fibers;
}

PlainOutputs CountOutputsPlainly(const Workload& workload, const Tiling& tiling) {
  const auto& [glb, pe] = tiling;
  using Block = std::pair<Index, Index>;
  std::map<Index, std::vector<Index>> blocks_of_b;
  for (const auto& [corner, tile] : CutPlainly(workload.b(), glb.b(), pe.b()))
    blocks_of_b[corner.k].push_back(corner.row);
  std::map<Index, std::set<Block>> active;
  for (const auto& [corner, tile] : CutPlainly(workload.a(), glb.a(), pe.a())) {
    const auto [m, k] = corner;
    for (const Index n : blocks_of_b[k]) active[k / glb.k].emplace(m, n);
  }
  std::map<Index, std::vector<Index>> rows_of_column;
  for (const auto& [m, k] : PointsOf(workload.a())) rows_of_column[k].push_back(m);

  PlainOutputs outputs;
  std::map<Block, Points> held;
  for (const auto& [slab, blocks] : active) {
    for (const Block& block : blocks) outputs.spilled += held[block].size();
    for (Index k = slab * glb.k; k < std::min(workload.k(), (slab + 1) * glb.k); ++k) {
      for (const Index m : rows_of_column[k]) {
        for (const Index n : workload.b_by_k().Row(k)) {
          ++outputs.multiplies;
          outputs.nonzeros +=
              held[{FirstOfTile(m, glb.m, pe.m), FirstOfTile(n, glb.n, pe.n)}].emplace(m, n).second
                  ? 1
                  : 0;
        }
      }
    }
  }
  return outputs;
}

}  // namespace tailors::internal::test
