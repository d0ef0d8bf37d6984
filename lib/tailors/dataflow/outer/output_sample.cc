// Estimates how the outputs of Z are shared among the batches of the last phase. The rows of A are
// cut into short runs, and the outputs of a sample of the runs are counted. The other runs get
// outputs in proportion to their multiplies (product/output_shares.h).
#include "tailors/dataflow/outer/output_sample.h"

#include "tailors/base/job.h"
#include "tailors/product/output_shares.h"
#include "tailors/product/row_reach.h"

namespace tailors::internal::outer {
namespace {

constexpr double kFirstDraws = 192;  // At the default budget.
constexpr Count kMultipliesInARun = 256;
constexpr double kWorkPerGather = 15;

// A few consecutive rows of one batch, whose outputs are counted together.
struct Run {
  Span rows;
  size_t batch = 0;
};

}  // namespace

OutputSample SampleOutputs(const OutputCounter& counter, const Phases& phases,
                           const SampleBudget& budget, SampleLevel level) {
  const std::span<const Count> before = counter.Sampler().multiplies_before();
  std::vector<Run> runs;
  std::vector<OutputFiber> fibers;
  Index first = 0;
  for (size_t batch = 0; batch < phases.last_batch_ends.size(); ++batch) {
    for (Index row = first, end = phases.last_batch_ends[batch]; row < end;) {
      const Count multiplies = before[++row] - before[first];
      if (multiplies < kMultipliesInARun && row < end) continue;
      if (multiplies > 0) {
        runs.push_back({{first, row}, batch});
        fibers.push_back({static_cast<double>(multiplies)});
      }
      first = row;
    }
  }

  OutputSample sample{level, 0, true, {}};
  const Workload& workload = counter.workload();
  RowReach reach(counter);
  const auto count = [&](size_t i) {
    StopIfAsked();
    Count reached = 0;
    for (Index row = runs[i].rows.begin; row < runs[i].rows.end; ++row) {
      const std::span<const Index> ks = workload.a().Row(row);
      reach.Add(
          ks, {0, workload.n()}, [](Index /*column*/) { return Index{0}; },
          [&](Index /*group*/, Count outputs) { reached += outputs; });
      reach.Clear();
      sample.work += kWorkPerGather * static_cast<double>(ks.size());
    }
    sample.work += static_cast<double>(reached);
    return OutputShare{static_cast<double>(reached)};
  };
  std::vector<OutputShare> shares(phases.last_batch_ends.size());
  Random random(budget.SeedOf(level));
  sample.exact =
      ShareOutOutputs(fibers, kFirstDraws * budget.ScaleOf(level.within), random, count,
                      [&](size_t i, OutputShare share) { shares[runs[i].batch] += share; });
  CarriedRounding rounded;
  for (const OutputShare& share : shares)
    sample.by_batch.push_back({rounded(share.fresh), std::llround(share.noise)});
  return sample;
}

}  // namespace tailors::internal::outer
