#ifndef TAILORS_TESTS_SUPPORT_PLAIN_H_
#define TAILORS_TESTS_SUPPORT_PLAIN_H_

#include <map>

#include "tests/support/cases.h"

// The definitions of docs/model.md, by brute force.
namespace tailors::internal::test {

// The first coordinates of a tile. They order tiles row by row.
struct Corner {
  Index row = 0;
  Index k = 0;

  friend auto operator<=>(const Corner&, const Corner&) = default;
};

using PlainTiles = std::map<Corner, Points>;

PlainTiles CutPlainly(const Pattern& operand, Shape outer, Shape inner);

Count FullestTile(const Pattern& operand, Shape outer, Shape inner);
Count NonemptyRowsOf(const Points& tile);

// In the merge of two short fibers, a step is a match, or a run of one fiber's coordinates.
Count PlainSteps(const std::vector<Index>& a, const std::vector<Index>& b);
// The k coordinates of each nonempty row.
std::map<Index, std::vector<Index>> FibersOf(const Points& tile);

struct PlainOutputs {
  Count multiplies = 0;
  Count nonzeros = 0;
  Count spilled = 0;
};

PlainOutputs CountOutputsPlainly(const Workload& workload, const Tiling& tiling);

}  // namespace tailors::internal::test

#endif  // TAILORS_TESTS_SUPPORT_PLAIN_H_
