#ifndef TAILORS_STUDY_PAPER_REPRODUCE_H_
#define TAILORS_STUDY_PAPER_REPRODUCE_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/engine/result.h"
#include "tailors/study/paper/swiftiles_accuracy.h"
#include "tailors/variants/shared_work.h"

// The evaluation of the paper, on any matrices.
namespace tailors::internal {

struct ReproduceOptions {
  Count swiftiles_capacity = 8192;  // For Figs. 11 to 13; the buffer of the paper's Fig. 13.
  Count seeds = 20;                 // For Fig. 12.
};

// The bars of Fig. 7 or 8 for one matrix: P and OB over N, and OB over P.
struct PaperGains {
  static PaperGains OverNaive(double prescient, double overbooked) {
    return {prescient, overbooked, Ratio(overbooked, prescient, 1)};
  }

  double prescient = 1;
  double overbooked = 1;
  double overbooked_over_prescient = 1;
};

struct PublishedBars {
  std::string name;
  // If false, only the name matches, so the matrix is left out of the Agreement and the verdicts.
  bool same_size = false;
  PaperGains speedup;
  PaperGains energy_ratio;
};

// Fig. 1: the occupancies of tiles of one fixed size.
struct FixedSizeTiles {
  Count tile_size = 0;
  OccupancySummary occupancy;
};

// Fig. 9: what streaming the bumped data costs. Few matrices overbook the GLB, so the same figures
// are given for the PEs' buffers too.
struct Streaming {
  struct Level {
    double overhead = 0;      // Refetched bytes of both operands, over the rest.
    double bumped_share = 0;  // These two are of the stationary operand.
    double reused_share = 1;
  };

  Level glb;
  Level pe;
};

// Fig. 3: how many times more a buffet fetches than a Tailor on OB's tiles, for each `moving`.
struct BuffetOverTailor {
  struct Parents {
    double dram = 1;
    double glb = 1;
  };

  Parents pieces;
  Parents rescan;
};

// Fig. 10: the speedup of OB over P at one y.
struct YSpeedup {
  double y = 0;
  double speedup = 1;
};

// Section 6.3: the best y for one matrix, and its speedups.
struct BestY {
  double y = 0;
  double over_prescient = 1;
  double over_overbooked = 1;
};

// Every experiment of the paper on one workload.
struct MatrixStudy {
  std::string name;
  FixedSizeTiles distribution;
  PaperGains speedup;
  PaperGains energy_ratio;
  std::optional<PublishedBars> published;
  Streaming streaming;
  BuffetOverTailor buffet_over_tailor;
  std::vector<YSpeedup> y_sweep;
  BestY best_y;
  SwiftilesAccuracy swiftiles;
  RunResult run;
};

// `settings` as the experiments run them: with the paper's variants, and no fixed tiles.
Settings ForReproducing(Settings settings);

absl::StatusOr<MatrixStudy> ReproduceMatrix(SharedWork& original, const Settings& given,
                                            const ReproduceOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_PAPER_REPRODUCE_H_
