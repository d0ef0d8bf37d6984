// Takes larger samples of whatever bears on the cycles, until they are within the tolerance: of the
// open outputs, of the steps by pair of GLB tiles, and of the gangs.
#include "tailors/dataflow/inner/refinement.h"

#include <map>
#include <set>

#include "tailors/dataflow/evaluate.h"
#include "tailors/dataflow/inner/counting.h"
#include "tailors/dataflow/inner/gangs/gang_sampler.h"
#include "tailors/dataflow/inner/sequencer.h"
#include "tailors/dataflow/inner/time/gang_schedule.h"
#include "tailors/dataflow/inner/time/schedule.h"
#include "tailors/dataflow/inner/traffic/traffic.h"
#include "tailors/dataflow/shared_sample.h"

namespace tailors::internal::inner {
namespace {

constexpr Count kGrowth = 4;  // From one sample of a count to the next.
// The most that a count's sample takes for each of its `min_rows`, and for each row pair of its
// budget. See Accuracy::work_limit.
constexpr Count kWorkPerRow = 20'000;
constexpr Count kWorkPerRowPair = 15;
// A trace has gangs for every width of band if that takes no more than about so many blocks.
constexpr double kFewBlocks = 200'000;

Count SizeOf(const GangWork& gang) {
  return SizeInTiles(std::span(&gang, 1), gang.holdings, gang.columns, gang.blocks);
}

class Refiner {
 public:
  Refiner(const CountRequest& request, const WorkloadFacts& workload)
      : workload_(workload),
        counts_(std::make_shared<Counts>(CountsOf(request.tiles))),
        tiles_(request.tiles),
        request_{request.counter, tiles_, request.machine, request.plan, request.cache} {
    tiles_.counts = counts_;
  }

  absl::StatusOr<SharedCounts> Run() && {
    RefineOpenOutputs();
    TAILORS_RETURN_IF_ERROR(CheckTrafficLimit(traffic_));
    if (machine_.schedule == Schedule::kTilePair) TAILORS_RETURN_IF_ERROR(RefinePairs());
    if (request_.plan.coverage == Coverage::kAnyBuffers) {
      for (const GangKind& kind : KindsToStore()) StoreGangs(kind);
    } else if (ModelsWaits(machine_) && request_.plan.KeepsSamples()) {
      // The gangs of ideal intersection stand in for those of skip-ahead, which are slow to
      // measure.
      machine_.intersection = Intersection::kIdeal;
      const Architecture ideal = Sequenced(workload_, tiles_, Unrestrained());
      const GangTimer timer(tiles_, traffic_, StepsOn(ideal), ideal);
      counts_->samples = {
          SampleOf(KindOf(tiles_, ideal), timer.WorthTaking(SampleLevel::Glance()))};
    } else if (ModelsWaits(machine_)) {
      counts_->timed = {machine_.restraint, TimeGangs()};
    }
    return counts_;
  }

 private:
  const Accuracy& accuracy() const { return request_.plan.accuracy; }

  Architecture Unrestrained() const {
    Architecture machine = machine_;
    machine.restraint = {};
    return machine;
  }

  Count StepsOn(const Architecture& machine) const {
    return StepsOf(workload_, tiles_, machine).steps;
  }

  // Also sets `machine_` and `traffic_`.
  void RefineOpenOutputs() {
    Count& rows = request_.plan.outputs.min_rows;
    while (true) {
      machine_ = Sequenced(workload_, tiles_, request_.machine);
      traffic_ = CountTraffic(workload_, tiles_, machine_);
      if (StorageOf(machine_).z.OfSpills(traffic_.overflowed.half_width()) <=
              kToleranceForACount * accuracy().tolerance * traffic_.dram_bytes() ||
          rows * kGrowth > accuracy().work_limit / kWorkPerRow)
        return;
      rows *= kGrowth;
      counts_->open_outputs = OpenOutputsFor(request_);
    }
  }

  absl::Status RefinePairs() {
    Count& budget = request_.plan.budget.row_pairs;
    while (counts_->intersections && counts_->intersections->sampled &&
           budget <= accuracy().work_limit / kWorkPerRowPair / kGrowth) {
      const Timing timing = CountCycles(workload_, tiles_, traffic_, machine_);
      if (timing.half_width.value_or(0) <=
          kToleranceForTheSchedule * accuracy().tolerance * timing.total)
        break;
      budget *= kGrowth;
      TAILORS_ASSIGN_OR_RETURN(counts_->intersections, IntersectionsFor(request_));
    }
    return absl::OkStatus();
  }

  GangSampler& SamplerOf(const GangKind& kind) {
    if (sampled_kind_ != kind)
      sampler_ =
          std::make_unique<GangSampler>(request_.counter, tiles_, kind, request_.plan.budget,
                                        kind.skip_ahead ? FibersFor(request_) : ListedFibers());
    sampled_kind_ = kind;
    return *sampler_;
  }

  SampleLevel Feasible(const GangKind& kind, SampleLevel level) const {
    level.may_glance = level.may_glance && CanGlance(request_.counter.workload(), tiles_, kind);
    return level;
  }

  std::shared_ptr<const GangSample> SampleOf(const GangKind& kind, SampleLevel wanted) {
    const SampleLevel level = Feasible(kind, wanted);
    return request_.Remember(std::tuple(kind, request_.plan.budget, level), [&] {
      GangSample sample = SamplerOf(kind).Sample(level);
      for (const GangWork& gang : sample.drawn) request_.cache.AddSize(SizeOf(gang));
      return Share(std::move(sample));
    });
  }

  // Times each gang as it is measured. The sample keeps those that `room` has space for.
  std::pair<TimedLevel, GangSample> Measure(const GangKind& kind, SampleLevel level,
                                            GangTimer& timer, SampleRoom& room) {
    using Digest = std::pair<TimedUnit, std::optional<GangWork>>;
    GangSampler& sampler = SamplerOf(kind);
    GangSample sample{kind, level, 0, sampler.gangs(), {}};
    SampledTime sum;
    sample.work = sampler.Measure(
        level,
        [&](const GangWork& gang) {
          Digest digest{timer.Time(gang), std::nullopt};
          if (room.Take(SizeOf(gang))) digest.second = gang;  // Copied, to drop spare capacity.
          return digest;
        },
        [&](Digest digest) {
          sum.Add(digest.first);
          if (digest.second) sample.drawn.push_back(*std::move(digest.second));
        });
    const TimedLevel timed{level, sample.work, timer.Finish(sum, kind, sample.gangs)};
    return {timed, std::move(sample)};
  }

  ScheduledCycles TimeGangs() {
    const GangKind kind = KindOf(tiles_, machine_);
    GangTimer timer(tiles_, traffic_, StepsOn(machine_), machine_);
    return Refine(accuracy(), [&](SampleLevel wanted) {
      const SampleLevel level = Feasible(kind, timer.WorthTaking(wanted));
      return TimeSharedSample(
          request_, std::tuple(kind, request_.plan.budget, level),
          [&](SampleRoom& room) { return Measure(kind, level, timer, room); },
          [&](const GangSample& sample) { return timer.Time(sample); });
    });
  }

  // A trace may be replayed on other buffers. So it needs gangs both of strips and of single tiles,
  // and under ideal intersection as well as its own. Other buffers may also make the sequencer hold
  // back more or less.
  std::set<GangKind> KindsToStore() const {
    const GangKind own = KindOf(tiles_, machine_);
    const Count holdings = GangTiles(Unrestrained());
    const Count widest = KindOf(tiles_, Unrestrained()).band_rows;
    const bool every_width =
        static_cast<double>(BlocksOf(tiles_, false)) * static_cast<double>(widest) <= kFewBlocks;
    std::set<GangKind> kinds;
    for (const bool skip_ahead : {false, own.skip_ahead}) {
      kinds.insert({own.strips, skip_ahead, own.band_rows, own.most_holdings});
      for (Count rows = SplitsK(tiles_) && every_width ? 1 : widest; rows <= widest; ++rows) {
        kinds.insert({true, skip_ahead, rows, rows});
        if (SplitsK(tiles_)) kinds.insert({false, skip_ahead, rows, holdings});
      }
    }
    return kinds;
  }

  // Only the machine's own kind is refined at any cost.
  void StoreGangs(const GangKind& kind) {
    const bool own = kind == KindOf(tiles_, machine_) && ModelsWaits(machine_);
    Architecture machine = machine_;
    if (!kind.skip_ahead) machine.intersection = Intersection::kIdeal;
    if (kind.most_holdings > GangTiles(machine)) machine.restraint = {};
    std::map<SampleLevel, std::shared_ptr<const GangSample>> by_level;
    VisitLevelsToStore(accuracy(), own, machine, [&](SampleLevel level, const Architecture& timed) {
      GangTimer timer(tiles_, traffic_, StepsOn(timed), timed);
      const auto sample = SampleOf(kind, timer.WorthTaking(level));
      by_level[sample->level] = sample;
      return timer.Time(*sample);
    });
    for (const auto& [level, sample] : by_level) counts_->samples.push_back(sample);
  }

  const WorkloadFacts& workload_;
  std::shared_ptr<Counts> counts_;
  TilingTrace tiles_;     // With `counts_`.
  CountRequest request_;  // For `tiles_`. Its plan grows with the samples.
  Architecture machine_;  // With the sequencer's restraint.
  Traffic traffic_;
  std::optional<GangKind> sampled_kind_;
  std::unique_ptr<GangSampler> sampler_;
};

}  // namespace

absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                          const WorkloadFacts& workload) {
  if (request.plan.coverage != Coverage::kAnyBuffers &&
      request.machine.accounting != Accounting::kFull)
    return request.tiles.counts;
  return Refiner(request, workload).Run();
}

}  // namespace tailors::internal::inner
