#include "tailors/study/paper/claims.h"

#include "tailors/base/statistics.h"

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
  static double Factor(double ours, double published) {
    const double ratio = Ratio(ours, published);
    return std::max(ratio, 1 / ratio);
  }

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

std::vector<Claim> ClaimsOf(Matrices matrices, const PaperSummary& summary) {
  constexpr std::nullopt_t kNoNumber = std::nullopt;
  return {
      {"Fig. 1", "tile size over the largest occupancy", "ratio", 1627,
       Geomean(EACH(Ratio(m.distribution.tile_size, m.distribution.occupancy.max)))},
      {"Fig. 1", "largest occupancy over the 90th percentile", "ratio", 15.8,
       Geomean(EACH(Ratio(m.distribution.occupancy.max, m.distribution.occupancy.p90)))},
      {"Fig. 7", "speedup of OB over N", "ratio", 52.7, Geomean(EACH(m.speedup.overbooked))},
      {"Fig. 7", "speedup of OB over P", "ratio", 2.3,
       Geomean(EACH(m.speedup.overbooked_over_prescient))},
      {"Fig. 8", "energy saving of OB over N", "ratio", 22.5,
       Geomean(EACH(m.energy_ratio.overbooked))},
      {"Fig. 8", "energy saving of OB over P", "ratio", 2.5,
       Geomean(EACH(m.energy_ratio.overbooked_over_prescient))},
      {"Fig. 9a", "streaming overhead in DRAM traffic", "share", 0.26,
       Mean(EACH(m.streaming.glb.overhead))},
      {"Fig. 9b", "correlation of reuse with bumped share, GLB", "number", kNoNumber,
       Correlation(EACH(m.streaming.glb.bumped_share), EACH(m.streaming.glb.reused_share))},
      {"Fig. 9b", "correlation of reuse with bumped share, PE", "number", kNoNumber,
       Correlation(EACH(m.streaming.pe.bumped_share), EACH(m.streaming.pe.reused_share))},
      {"Fig. 3a", "GLB traffic of a buffet over a Tailor, stationary tile", "ratio", kNoNumber,
       Geomean(EACH(m.buffet_over_tailor.pieces.glb))},
      {"Fig. 3b", "GLB traffic of a buffet over a Tailor, moving tile", "ratio", kNoNumber,
       Geomean(EACH(m.buffet_over_tailor.rescan.glb))},
      {"Fig. 10", "speedup of OB over P at y = 0", "ratio", 0.75, summary.y_sweep.front().speedup},
      {"Fig. 10", "speedup of OB over P at y = 100%", "ratio", kNoNumber,
       summary.y_sweep.back().speedup},
      {"Fig. 10", "the best fixed y", "share", 0.22, BestFixedY(summary.y_sweep)},
      {"Sec. 6.3", "speedup of best-y over P", "ratio", 4.8,
       Geomean(EACH(m.best_y.over_prescient))},
      {"Sec. 6.3", "speedup of best-y over OB", "ratio", 2.1,
       Geomean(EACH(m.best_y.over_overbooked))},
      {"Fig. 11", "overbooking rate of the initial estimate", "share", 0.199,
       Mean(EACH(m.swiftiles.initial_rate))},
      {"Fig. 11", "its mean absolute error", "share", 0.156,
       Mean(EACH(std::abs(m.swiftiles.initial_rate - m.run.settings.tiler.y)))},
      {"Fig. 11", "overbooking rate after scaling", "share", 0.106,
       Mean(EACH(m.swiftiles.scaled_rate))},
      {"Fig. 12", "mean absolute error at k = 10", "share", 0.058,
       ErrorAtK(summary.error_by_k, 10)},
      {"Fig. 12", "mean absolute error with all tiles sampled", "share", 0.055,
       ErrorAtK(summary.error_by_k, TilerOptions::kAllTiles)},
  };
}

}  // namespace

PaperSummary SummariseMatrices(std::span<const MatrixStudy> matrices) {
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
  summary.claims = ClaimsOf(matrices, summary);
  return summary;
}

#undef EACH

}  // namespace tailors::internal
