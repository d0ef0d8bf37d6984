// Counts the nonzeros of Z = A·B without computing any values.
//
// The exact count is a symbolic product over all rows of A, in parallel (RowProduct). For A·Aᵀ,
// which is symmetric, only the lower triangle is visited. If that would take more steps than the
// budget, the count is estimated from a sample of rows or of single multiplies, whichever is
// cheaper.
#include "tailors/product/output_counts.h"

namespace tailors::internal {
namespace {

// Calls visit(rows) in parallel, on ranges that together cover A's rows. A large matrix is cut into
// about 512 ranges, so that the threads stay balanced although rows differ widely in their work.
void ForEachRangeOfRows(const Pattern& a, absl::FunctionRef<void(Span)> visit) {
  const std::vector<Index> cuts = a.CutRows(std::max<Count>(2048, (a.nonzeros() + a.rows()) / 512));
  ParallelFor(cuts.size() - 1, [&](size_t piece) { visit({cuts[piece], cuts[piece + 1]}); });
}

// The union steps of the whole product. Counting stops early once it reaches `most`, so a result of
// `most` or more is only a lower bound.
Count StepsUpTo(Count most, const Pattern& a, const WordRows& b) {
  std::atomic<Count> steps = 0;
  ForEachRangeOfRows(a, [&](Span rows) {
    if (steps < most) steps += b.Steps(a.Rows(rows.begin, rows.end));
  });
  return steps;
}

// Whether at most a quarter of some evenly spaced rows of Z have repeats (see RowsWithRepeats).
bool RepeatsAreRare(const Workload& workload, const WordRows& b) {
  constexpr Count kRows = 32;
  const Pattern& a = workload.a();
  if (a.nonzeros() == 0) return false;
  RowProduct product(a, b);
  Count with_repeats = 0;
  for (Count i = 0; i < kRows && 4 * with_repeats <= kRows; ++i) {
    const Index row = a.RowAt(a.nonzeros() * (2 * i + 1) / (2 * kRows));
    const Count on_diagonal = workload.gram() ? a.Row(row).size() - 1 : 0;
    const Count outputs = product.CountRows({row, row + 1}).nonzeros;
    with_repeats += outputs + on_diagonal != b.Steps(a.Row(row)) ? 1U : 0U;
  }
  return 4 * with_repeats <= kRows;
}

}  // namespace

RowCounts SumOverRows(const Pattern& a, absl::FunctionRef<RowCounts(Span)> count) {
  std::atomic<Count> nonzeros = 0;
  std::atomic<Count> spilled = 0;
  ForEachRangeOfRows(a, [&](Span rows) {
    const RowCounts counts = count(rows);
    nonzeros += counts.nonzeros;
    spilled += counts.spilled;
  });
  return {nonzeros, spilled};
}

OutputCounter::OutputCounter(const Workload& workload)
    : workload_(workload), multiplies_(workload.Multiplies()) {}

const RowSampler& OutputCounter::Sampler() const {
  return sampler_.Get([this] { return RowSampler(workload_.a(), Sizes()); });
}

const RowSizes& OutputCounter::Sizes() const {
  return sizes_.Get([this] { return RowSizes(workload_); });
}

MultiplyNumbers OutputCounter::Numbering() const {
  return {Sampler().multiplies_before(), &Sizes()};
}

const WordRows& OutputCounter::Words() const {
  const Index n = workload_.n();
  return words_.Get([&] { return WordRows(workload_.b_by_k(), Axis(n, n, n), multiplies_); });
}

Count OutputCounter::ReachableColumns() const {
  return reachable_.Get([this] { return Count{workload_.b().NonemptyRows(0, workload_.n())}; });
}

const RowsWithRepeats* OutputCounter::Repeats() const {
  const RowsWithRepeats& found = repeats_.Get([this] {
    if (workload_.b().dense() || Words().packed() || !RepeatsAreRare(workload_, Words()))
      return RowsWithRepeats();
    RowsWithRepeats repeats(workload_.m());
    const Reach reach = workload_.gram() ? Reach::kMirrored : Reach::kWholeRow;
    PerThread<RowProduct> products;
    exact_nonzeros_ =
        SumOverRows(workload_.a(), [&](Span rows) {
          return RowCounts{
              products.Local(workload_.a(), Words()).MarkRepeats(rows, reach, repeats)};
        }).nonzeros;
    return repeats;
  });
  return found.empty() ? nullptr : &found;
}

bool OutputCounter::CountsExactly(const CountOptions& options,
                                  absl::FunctionRef<const WordRows&()> words,
                                  Count tile_pairs) const {
  if (options.method != Counting::kAuto) return options.method == Counting::kExact;
  // A union step does between 1 and 64 multiplies, and these two bounds often settle the answer.
  if (multiplies_ + tile_pairs <= options.budget) return true;
  if (multiplies_ / 64 + tile_pairs > options.budget || workload_.a().nonzeros() > options.budget)
    return false;
  if (tile_pairs == 0 && aligned_steps_ != kUnknown) return aligned_steps_ <= options.budget;
  // The 64 columns of a word in any layout lie in at most two aligned words, so no layout takes
  // fewer than half the steps of the aligned one.
  if (packed_steps_floor_ / 2 + tile_pairs > options.budget) return false;
  const WordRows& rows = words();
  // Counting can stop just above twice the budget: the test above then rules out every other layout
  // too.
  const Count most = Saturated(2 * (Wide{options.budget} + 1));
  const Count steps = rows.packed() ? StepsUpTo(most, workload_.a(), rows) : multiplies_;
  if (rows.aligned && rows.packed()) packed_steps_floor_ = std::min(steps, most);
  if (rows.aligned && (!rows.packed() || steps < most)) aligned_steps_ = steps;
  return steps + tile_pairs <= options.budget;
}

Estimate OutputCounter::Nonzeros(const CountOptions& options) const {
  // With a dense B, each nonempty row of A makes a full row of Z.
  if (workload_.b().dense()) {
    return Estimate::Exact(Count{workload_.a().NonemptyRows(0, workload_.m())} * workload_.n());
  }
  const bool exact = CountsExactly(
      options, [this]() -> const WordRows& { return Words(); }, 0);
  if (exact && exact_nonzeros_ != kUnknown) return Estimate::Exact(exact_nonzeros_);

  const WordRows& words = Words();
  PerThread<RowProduct> products;
  const auto count = [&](Span rows, Reach reach) {
    return products.Local(workload_.a(), words).CountRows(rows, reach, nullptr);
  };
  if (exact) {
    const Reach reach = workload_.gram() ? Reach::kMirrored : Reach::kWholeRow;
    exact_nonzeros_ =
        SumOverRows(workload_.a(), [&](Span rows) { return count(rows, reach); }).nonzeros;
    return Estimate::Exact(exact_nonzeros_);
  }
  // The fixed cost of measuring one row, beside its multiplies.
  constexpr double kStepsPerRow = 1000;
  // A larger sample than kSampleMargin would give, because these draws are cheap and the result of
  // every variant depends on this count.
  constexpr double kMargin = 0.5;
  return SumOverOutputs(
             {.weigh =
                  [](std::span<const DrawnOutput> /*outputs*/, std::span<double> values) {
                    std::ranges::fill(values, 1);
                    return Count{0};
                  },
              .measure_row =
                  [&](Index row, Random /*random*/) {
                    return RowSampler::Measure{
                        static_cast<double>(count({row, row + 1}, Reach::kWholeRow).nonzeros)};
                  },
              .factor = [](Index /*row*/) { return Count{1}; },
              .price = {kStepsPerRow, StepsPerMultiply()},
              .margin = kMargin},
             {options.half_width, options.min_rows}, options.seed)
      .value_or(Estimate());
}

Count OutputCounter::Steps() const {
  return Words().packed() ? StepsUpTo(kSaturated, workload_.a(), Words()) : multiplies_;
}

double OutputCounter::StepsPerMultiply() const {
  const WordRows& words = Words();
  return words.packed() ? Ratio(words.words.size(), words.plain->nonzeros()) : 1;
}

// A small pilot sample of multiplies predicts what a full sample of them would cost. Sampling rows
// is tried first, with that cost as its limit, and multiplies are sampled only if it gives up.
std::optional<Estimate> OutputCounter::SumOverOutputs(const OutputSum& sum,
                                                      const Precision& precision,
                                                      uint64_t seed) const {
  const MultiplySample multiplies(workload_, Numbering(), sum.weigh, precision, sum.margin, seed);
  const double steps = sum.worth(multiplies.steps()) ? multiplies.steps() : kAffordableSteps;
  const std::optional<Estimate> by_rows =
      Sampler().TotalWithin(steps, sum.price, sum.measure_row, sum.factor, precision, seed);
  return by_rows ? by_rows : multiplies.Total(sum.worth);
}

}  // namespace tailors::internal
