#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_

#include "tailors/base/memo.h"
#include "tailors/dataflow/count_request.h"
#include "tailors/dataflow/inner/gangs/gang_drawer.h"
#include "tailors/dataflow/inner/gangs/gang_meter.h"

namespace tailors::internal::inner {

// Draws and measures samples of one kind of gangs, of any level (model/sample_level.h).
class GangSampler {
 public:
  // `counter` and `trace` must outlive this object. Under skip-ahead the `fibers` are listed here,
  // unless the caller has them.
  GangSampler(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
              const SampleBudget& budget, ListedFibers fibers = {});

  // How many gangs the whole run has. A gang of A counts once for each GLB tile of B that it meets.
  Count gangs() const { return static_cast<Count>(gangs_.total_size().pairs); }

  GangSample Sample(SampleLevel level);

  // The same sample, for a caller that may not keep it. Calls digest(gang) on many threads, and
  // then collect(its answer) on one, in the order of the sample. Returns the sample's work.
  template <typename Digest, typename Collect>
  double Measure(SampleLevel level, Digest digest, Collect collect) {
    constexpr size_t kGangsAtOnce = 256;
    const Plan plan = PlanOf(level);
    const std::vector<DrawnGang> drawn =
        gangs() == 0 ? std::vector<DrawnGang>() : gangs_.Draw(plan.draws, plan.seed);
    double work = 0;
    for (size_t first = 0; first < drawn.size(); first += kGangsAtOnce) {
      const size_t count = std::min(kGangsAtOnce, drawn.size() - first);
      std::vector<std::vector<decltype(digest(GangWork()))>> answers(count);
      std::vector<double> works(count);
      ParallelFor(count, [&](size_t i) {
        works[i] = MeasurePairs(drawn[first + i], first + i, plan, [&](GangWork&& gang) {
          answers[i].push_back(digest(std::move(gang)));
        });
      });
      for (size_t i = 0; i < count; ++i) {
        work += works[i];
        for (auto& answer : answers[i]) collect(std::move(answer));
      }
    }
    return work;
  }

 private:
  // The size of one sample.
  struct Plan {
    double draws = 0;   // How many pairs of a gang of A and a GLB tile of B to draw.
    double effort = 0;  // How closely a pair is measured at least, relative to the first sample.
    double effort_for_outputs = 0;
    bool glances = false;
    uint64_t seed = 0;
  };

  Plan PlanOf(SampleLevel level) const;
  GangEffort EffortOf(const Plan& plan, double more) const;
  double MeasurePairs(const DrawnGang& drawn, size_t turn, const Plan& plan,
                      absl::FunctionRef<void(GangWork)> take);
  double GangsWithWork(const Gang& gang, Index n1, const GangWork& pair) const;
  void Place(const Gang& gang, Index n1, GangWork& work) const;
  std::optional<GlbTile> NextTileOfA(Index m1, Index k1) const;

  const OutputCounter& counter_;
  const Workload& workload_;
  const TilingTrace& trace_;
  GangKind kind_;
  SampleBudget budget_;
  ListedFibers fibers_;
  TileFinder a_tiles_;
  TileFinder b_tiles_;
  Pattern b_by_slab_;  // The grid of B's GLB tiles, transposed, if the trace has them.
  Memo<Index, std::shared_ptr<const SlabOfB>> slabs_of_b_;  // A Memo returns copies.
  GangDrawer gangs_;
  PerThread<GangMeter> meters_;
};

// About how many blocks the gangs of a run have, with or without steps.
Count BlocksOf(const TilingTrace& trace, bool strips);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_SAMPLER_H_
