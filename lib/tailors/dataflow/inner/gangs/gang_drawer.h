#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_DRAWER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_DRAWER_H_

#include <span>
#include <vector>

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::inner {

// Four measures of the work in a *pair*, which here is a gang of A with one GLB tile of B, or in a
// sum of many pairs. They set the chances of being drawn.
struct PairSize {
  // This size's share of `all`, summed over the four measures. It lies between 0 and 4.
  double ShareOf(const PairSize& all) const {
    return all.emphasis * (Ratio(steps, all.steps) + Ratio(tails, all.tails)) +
           nonzeros / all.nonzeros + pairs / all.pairs;
  }

  void operator+=(const PairSize& more) {
    for (const auto field :
         {&PairSize::steps, &PairSize::tails, &PairSize::nonzeros, &PairSize::pairs})
      this->*field += more.*field;
  }

  double steps = 0;     // See Gang::likely_steps.
  double tails = 0;     // See Gang::likely_tails.
  double nonzeros = 0;  // Of the gang and of B's tile.
  double pairs = 0;
  double emphasis = 1;  // Only of a whole run: how much the first two measures count.
};

struct DrawnGang {
  Gang gang;
  double weight = 1;    // 1 / its chance of being drawn.
  uint64_t stream = 0;  // Selects the stream of random numbers with which it is measured.
};

// Draws a sample of A's gangs. A gang's chance follows the PairSize of all its pairs with GLB tiles
// of B. There can be as many gangs as nonzeros, which are too many to list. In that case batches of
// gangs are drawn first, by the sum of their sizes, and only the drawn batches are listed.
class GangDrawer {
 public:
  // `counter` and `trace` must outlive this object.
  GangDrawer(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind);

  // The size of all the pairs of the run.
  const PairSize& total_size() const { return total_size_; }
  // The size of all the pairs of one gang.
  PairSize SizeOf(const Gang& gang) const;

  // Draws enough gangs for a sample of `draws` pairs in all.
  std::vector<DrawnGang> Draw(double draws, uint64_t seed) const;

  // How many of the sample's `draws` to make within one drawn batch or gang, given its `share`
  // (from PairSize::ShareOf()) and its `weight`.
  double DrawsWithin(double draws, double share, double weight) const;

 private:
  std::vector<PairSize> SumSizes(std::span<const Span> batches);
  std::vector<PairSize> GuessSizes(std::span<const Span> batches);
  bool GangsAreSmallTiles() const;
  std::vector<Gang> GangsOf(Span rows) const;
  std::vector<DrawnGang> DrawAmong(std::span<const Gang> gangs, double draws, Drawn batch,
                                   Random random) const;

  const OutputCounter& counter_;
  const TilingTrace& trace_;
  GangKind kind_;
  PairSize total_size_;
  // If the gangs are few, this lists them all. Otherwise it is empty, and the next two members are
  // set.
  std::vector<Gang> gangs_;
  std::vector<Span> batches_;   // Ranges of rows of PE tiles.
  std::vector<double> shares_;  // Each batch's share of the total size.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_DRAWER_H_
