#ifndef TAILORS_STUDY_PAPER_CLAIMS_H_
#define TAILORS_STUDY_PAPER_CLAIMS_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tailors/study/paper/reproduce.h"

namespace tailors::internal {

// A row of Table 1, as means over the matrices. Utilisation is that of the stationary operands.
struct Strategy {
  std::string variant;
  double glb_utilisation = 0;
  double pe_utilisation = 0;
  double tax_tiles = 0;
  double tax_passes = 0;  // The nonzeros looked at, over A's.
};

// How far our bars in Figs. 7 and 8 are from the published ones: for each bar, the geometric mean
// over the matrices of max(ours / published, published / ours).
struct Agreement {
  Count matrices = 0;
  PaperGains speedup;
  PaperGains energy_ratio;
};

// A claim's figure over just those matrices for which both the paper and we have it.
struct LikeForLike {
  Count matrices = 0;
  double paper = 0;
  double ours = 0;
};

struct Claim {
  std::string source;
  std::string claim;
  std::string unit;             // "ratio", "share" or "number".
  std::optional<double> paper;  // Nothing if the paper gives no number.
  std::optional<double> ours;   // Over all our matrices, which need not be the paper's.
  std::optional<LikeForLike> like_for_like{};
  // The verdict in a few words, and a sentence on what it rests on. They are absent only from
  // documents that an older release stored.
  std::optional<std::string> verdict{};
  std::optional<std::string> grounds{};
};

struct PaperSummary {
  Count matrices = 0;
  std::vector<Strategy> strategies;
  std::vector<YSpeedup> y_sweep;
  std::vector<RateError> error_by_k;
  std::optional<Agreement> agreement;  // If any matrix is the paper's.
  std::vector<Claim> claims;
};

// Takes the means over the matrices, and sets the paper's claims beside them, each with a verdict.
// `matrices` must not be empty.
PaperSummary SummariseMatrices(std::span<const MatrixStudy> matrices);

struct FailedMatrix {
  std::string path;
  std::string error;
};

// The result of `tailors reproduce`.
struct Reproduction {
  Settings settings;
  PaperSummary summary;
  std::vector<MatrixStudy> matrices;
  std::vector<FailedMatrix> errors;
};

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_PAPER_CLAIMS_H_
