// Sets the paper's claims beside our figures. ClaimsOf() lists each claim, with the same figure
// over our matrices and the kind of evidence that the paper gives. Judged() then gives the verdict.
// It compares two numbers only if they are over the same matrices, and a claim without a number is
// checked only for its direction.
#include "tailors/study/paper/claims.h"

#include <set>
#include <variant>

#include "absl/strings/str_cat.h"
#include "tailors/base/statistics.h"
#include "tailors/study/paper/published.h"

namespace tailors::internal {
namespace {

using Matrices = std::span<const MatrixStudy>;

// One figure of each matrix.
std::vector<double> Each(Matrices matrices, absl::FunctionRef<double(const MatrixStudy&)> figure) {
  std::vector<double> values;
  for (const MatrixStudy& matrix : matrices) values.push_back(figure(matrix));
  return values;
}

// The same for an expression in `m`, the matrix.
#define EACH(expression) \
  Each(matrices, [&](const MatrixStudy& m) { return static_cast<double>(expression); })

Strategy StrategyAt(Matrices matrices, size_t place) {
  const Stationary stationary = DataflowOf(matrices[0].run.settings.architecture).stationary();
  return {matrices[0].run.results[place].variant,
          Mean(EACH(m.run.results.at(place).buffers.glb[stationary.glb].stats.utilisation)),
          Mean(EACH(m.run.results.at(place).buffers.pe[stationary.pe].stats.utilisation)),
          Mean(EACH(m.run.results.at(place).tax.tiles)),
          Mean(EACH(Ratio(m.run.results.at(place).tax.nonzeros, m.run.workload.a.nonzeros)))};
}

// The larger of two figures over the smaller.
double Factor(double ours, double published) {
  const double ratio = Ratio(ours, published);
  return std::max(ratio, 1 / ratio);
}

// Sums the factors by which our bars of one figure differ from the published ones.
class BarErrors {
 public:
  void Add(const PaperGains& ours, const PaperGains& published) {
    prescient_.Add(Factor(ours.prescient, published.prescient));
    overbooked_.Add(Factor(ours.overbooked, published.overbooked));
    over_prescient_.Add(
        Factor(ours.overbooked_over_prescient, published.overbooked_over_prescient));
  }

  PaperGains Means() const {
    return {prescient_.value(), overbooked_.value(), over_prescient_.value()};
  }

 private:
  GeometricMean prescient_;
  GeometricMean overbooked_;
  GeometricMean over_prescient_;
};

std::optional<Agreement> AgreementOf(Matrices matrices) {
  Count compared = 0;
  BarErrors speedup;
  BarErrors energy_ratio;
  for (const MatrixStudy& matrix : matrices) {
    if (!matrix.published || !matrix.published->same_size) continue;
    ++compared;
    speedup.Add(matrix.speedup, matrix.published->speedup);
    energy_ratio.Add(matrix.energy_ratio, matrix.published->energy_ratio);
  }
  if (compared == 0) return std::nullopt;
  return Agreement{compared, speedup.Means(), energy_ratio.Means()};
}

// The least y that comes within 0.1% of the best.
double BestFixedY(const std::vector<YSpeedup>& sweep) {
  const double most = std::ranges::max(sweep, {}, &YSpeedup::speedup).speedup;
  return std::ranges::find_if(sweep, [&](YSpeedup point) { return point.speedup >= 0.999 * most; })
      ->y;
}

std::optional<double> ErrorAtK(const std::vector<RateError>& errors, Count k) {
  const auto found = std::ranges::find(errors, k, &RateError::k);
  return found == errors.end() ? std::nullopt : std::optional(found->mean_error);
}

// A figure agrees with the paper's if it is within this factor of it.
constexpr double kAgreeingFactor = 1.25;

// What the paper gives for a claim, which decides how the claim can be checked.
struct MeanOfTheSuite {};    // One number for all its 22 matrices.
struct OneUnnamedMatrix {};  // One number for a matrix that it does not name.
struct BarForEachMatrix {
  bool energy;  // Fig. 8, or else Fig. 7.
  double PaperGains::*gain;
};
struct OnlyADirection {  // No number: the figure is above or below a bound.
  bool above;
  double bound;
};

struct Stated {
  Claim claim;
  std::variant<MeanOfTheSuite, OneUnnamedMatrix, BarForEachMatrix, OnlyADirection> evidence{};
};

std::vector<Stated> ClaimsOf(Matrices matrices, const PaperSummary& summary) {
  constexpr std::nullopt_t kNoNumber = std::nullopt;
  constexpr auto kOverN = &PaperGains::overbooked;
  constexpr auto kOverP = &PaperGains::overbooked_over_prescient;
  constexpr OnlyADirection kStronglyFalling{.above = false, .bound = -0.5};
  constexpr OnlyADirection kAboveOne{.above = true, .bound = 1};
  constexpr OnlyADirection kBelowOne{.above = false, .bound = 1};
  return {
      {{"Fig. 1", "tile size over the largest occupancy", "ratio", 1627,
        Geomean(EACH(Ratio(m.distribution.tile_size, m.distribution.occupancy.max)))},
       OneUnnamedMatrix{}},
      {{"Fig. 1", "largest occupancy over the 90th percentile", "ratio", 15.8,
        Geomean(EACH(Ratio(m.distribution.occupancy.max, m.distribution.occupancy.p90)))},
       OneUnnamedMatrix{}},
      {{"Fig. 7", "speedup of OB over N", "ratio", 52.7, Geomean(EACH(m.speedup.overbooked))},
       BarForEachMatrix{.energy = false, .gain = kOverN}},
      {{"Fig. 7", "speedup of OB over P", "ratio", 2.3,
        Geomean(EACH(m.speedup.overbooked_over_prescient))},
       BarForEachMatrix{.energy = false, .gain = kOverP}},
      {{"Fig. 8", "energy saving of OB over N", "ratio", 22.5,
        Geomean(EACH(m.energy_ratio.overbooked))},
       BarForEachMatrix{.energy = true, .gain = kOverN}},
      {{"Fig. 8", "energy saving of OB over P", "ratio", 2.5,
        Geomean(EACH(m.energy_ratio.overbooked_over_prescient))},
       BarForEachMatrix{.energy = true, .gain = kOverP}},
      {{"Fig. 9a", "streaming overhead in DRAM traffic", "share", 0.26,
        Mean(EACH(m.streaming.glb.overhead))}},
      {{"Fig. 9b", "correlation of reuse with bumped share, GLB", "number", kNoNumber,
        Correlation(EACH(m.streaming.glb.bumped_share), EACH(m.streaming.glb.reused_share))},
       kStronglyFalling},
      {{"Fig. 9b", "correlation of reuse with bumped share, PE", "number", kNoNumber,
        Correlation(EACH(m.streaming.pe.bumped_share), EACH(m.streaming.pe.reused_share))},
       kStronglyFalling},
      {{"Fig. 3a", "GLB traffic of a buffet over a Tailor, stationary tile", "ratio", kNoNumber,
        Geomean(EACH(m.buffet_over_tailor.pieces.glb))},
       kAboveOne},
      {{"Fig. 3b", "GLB traffic of a buffet over a Tailor, moving tile", "ratio", kNoNumber,
        Geomean(EACH(m.buffet_over_tailor.rescan.glb))},
       kAboveOne},
      {{"Fig. 10", "speedup of OB over P at y = 0", "ratio", 0.75,
        summary.y_sweep.front().speedup}},
      {{"Fig. 10", "speedup of OB over P at y = 100%", "ratio", kNoNumber,
        summary.y_sweep.back().speedup},
       kBelowOne},
      {{"Fig. 10", "the best fixed y", "share", 0.22, BestFixedY(summary.y_sweep)}},
      {{"Sec. 6.3", "speedup of best-y over P", "ratio", 4.8,
        Geomean(EACH(m.best_y.over_prescient))}},
      {{"Sec. 6.3", "speedup of best-y over OB", "ratio", 2.1,
        Geomean(EACH(m.best_y.over_overbooked))}},
      {{"Fig. 11", "overbooking rate of the initial estimate", "share", 0.199,
        Mean(EACH(m.swiftiles.initial_rate))}},
      {{"Fig. 11", "its mean absolute error", "share", 0.156,
        Mean(EACH(std::abs(m.swiftiles.initial_rate - m.run.settings.tiler.y)))}},
      {{"Fig. 11", "overbooking rate after scaling", "share", 0.106,
        Mean(EACH(m.swiftiles.scaled_rate))}},
      {{"Fig. 12", "mean absolute error at k = 10", "share", 0.058,
        ErrorAtK(summary.error_by_k, 10)}},
      {{"Fig. 12", "mean absolute error with all tiles sampled", "share", 0.055,
        ErrorAtK(summary.error_by_k, TilerOptions::kAllTiles)}},
  };
}

// All but the claims.
PaperSummary MeansOf(Matrices matrices) {
  const MatrixStudy& first = matrices[0];
  PaperSummary summary;
  summary.matrices = matrices.size();
  for (size_t i = 0; i < first.run.results.size(); ++i)
    summary.strategies.push_back(StrategyAt(matrices, i));
  for (size_t i = 0; i < first.y_sweep.size(); ++i)
    summary.y_sweep.push_back({first.y_sweep[i].y, Geomean(EACH(m.y_sweep.at(i).speedup))});
  for (size_t i = 0; i < first.swiftiles.error_by_k.size(); ++i) {
    summary.error_by_k.push_back(
        {first.swiftiles.error_by_k[i].k, Mean(EACH(m.swiftiles.error_by_k.at(i).mean_error))});
  }
  summary.agreement = AgreementOf(matrices);
  return summary;
}

// Those of `matrices` that are in the paper's suite, each once.
std::vector<MatrixStudy> OfThePaper(Matrices matrices) {
  std::vector<MatrixStudy> shared;
  std::set<std::string> names;
  for (const MatrixStudy& matrix : matrices) {
    if (matrix.published && matrix.published->same_size &&
        names.insert(matrix.published->name).second)
      shared.push_back(matrix);
  }
  return shared;
}

void JudgeAlike(const LikeForLike& figures, const std::string& grounds, Claim& claim) {
  claim.like_for_like = figures;
  claim.verdict = Factor(figures.ours, figures.paper) <= kAgreeingFactor ? "agrees"
                  : figures.ours > figures.paper                         ? "ours is higher"
                                                                         : "ours is lower";
  claim.grounds = grounds;
}

void JudgeByBars(Matrices shared, BarForEachMatrix bar, Claim& claim) {
  std::vector<double> ours;
  std::vector<double> published;
  Count close = 0;
  for (const MatrixStudy& matrix : shared) {
    ours.push_back((bar.energy ? matrix.energy_ratio : matrix.speedup).*bar.gain);
    published.push_back((bar.energy ? matrix.published->energy_ratio : matrix.published->speedup).*
                        bar.gain);
    if (Factor(ours.back(), published.back()) <= kAgreeingFactor) ++close;
  }
  JudgeAlike(
      {shared.size(), Geomean(published), Geomean(ours)},
      absl::StrCat(
          "From the paper's bars for ", shared.size(), " of its ", PaperSuite().size(),
          " matrices. One by one, ours is within a factor of ", kAgreeingFactor, " on ", close,
          shared.size() < PaperSuite().size() ? ". The published mean needs them all." : "."),
      claim);
}

// The claim with its verdict. `shared` are those of our matrices that are in the paper's suite. If
// they are the whole suite, `on_the_suite` is our figure over them.
Claim Judged(const Stated& stated, Matrices shared, std::optional<double> on_the_suite) {
  Claim claim = stated.claim;
  claim.verdict = "cannot be checked";
  if (!claim.ours) {
    claim.grounds = "These matrices give no such figure.";
  } else if (const auto* direction = std::get_if<OnlyADirection>(&stated.evidence)) {
    const bool holds =
        direction->above ? *claim.ours > direction->bound : *claim.ours < direction->bound;
    claim.verdict = holds ? "holds here" : "does not hold here";
    claim.grounds = absl::StrCat("The paper gives no number. We ask that ours be ",
                                 direction->above ? "above " : "below ", direction->bound, ".");
  } else if (std::holds_alternative<OneUnnamedMatrix>(stated.evidence)) {
    claim.grounds = "The paper's figure is of one matrix, which it does not name.";
  } else if (shared.empty()) {
    claim.grounds = "None of these matrices is the paper's.";
  } else if (const auto* bar = std::get_if<BarForEachMatrix>(&stated.evidence)) {
    JudgeByBars(shared, *bar, claim);
  } else if (on_the_suite && claim.paper) {
    JudgeAlike({shared.size(), *claim.paper, *on_the_suite}, "Over all the paper's matrices.",
               claim);
  } else {
    claim.grounds = absl::StrCat("The paper's figure is over its ", PaperSuite().size(),
                                 " matrices, and these include only ", shared.size(), ".");
  }
  return claim;
}

}  // namespace

PaperSummary SummariseMatrices(std::span<const MatrixStudy> matrices) {
  PaperSummary summary = MeansOf(matrices);
  const std::vector<Stated> stated = ClaimsOf(matrices, summary);
  const std::vector<MatrixStudy> shared = OfThePaper(matrices);
  std::vector<Stated> on_the_suite;
  if (shared.size() == PaperSuite().size()) on_the_suite = ClaimsOf(shared, MeansOf(shared));
  for (size_t i = 0; i < stated.size(); ++i) {
    summary.claims.push_back(Judged(
        stated[i], shared, on_the_suite.empty() ? std::nullopt : on_the_suite[i].claim.ours));
  }
  return summary;
}

#undef EACH

}  // namespace tailors::internal
