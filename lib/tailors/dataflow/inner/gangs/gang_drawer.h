#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_DRAWER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_DRAWER_H_

#include <span>
#include <vector>

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::inner {

// How much there is to do in one pair of a gang and a GLB tile of B, or in many such pairs.
struct PairSize {
  double ShareOf(const PairSize& all) const {
    return Ratio(steps, all.steps) + Ratio(tails, all.tails) + nonzeros / all.nonzeros +
           pairs / all.pairs;
  }

  void operator+=(const PairSize& more) {
    for (const auto field :
         {&PairSize::steps, &PairSize::tails, &PairSize::nonzeros, &PairSize::pairs})
      this->*field += more.*field;
  }

  double steps = 0;
  double tails = 0;
  double nonzeros = 0;
  double pairs = 0;
};

struct DrawnGang {
  Gang gang;
  double weight = 1;
  uint64_t stream = 0;  // Picks its own stream of random numbers.
};

// Draws gangs of A, each by the size of all its pairs. There can be as many gangs as nonzeros,
// which are too many to keep. Batches of them are then drawn first, by the sum of their sizes, and
// only those are listed.
class GangDrawer {
 public:
  // The first two must outlive it.
  GangDrawer(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind);

  const PairSize& all() const { return all_; }
  PairSize SizeOf(const Gang& gang) const;

  // Enough gangs for `draws` pairs in all.
  std::vector<DrawnGang> Draw(double draws, uint64_t seed) const;

  // Of all the `draws`, those that fall to something drawn that has this share of the run.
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
  PairSize all_;
  std::vector<Gang>
      gangs_;  // All of them, if they are few. Otherwise the next two members are set.
  std::vector<Span> batches_;  // Of rows of tiles.
  std::vector<double> shares_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_DRAWER_H_
