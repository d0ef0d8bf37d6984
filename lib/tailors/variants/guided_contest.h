#ifndef TAILORS_VARIANTS_GUIDED_CONTEST_H_
#define TAILORS_VARIANTS_GUIDED_CONTEST_H_

#include <set>

#include "tailors/variants/score.h"
#include "tailors/variants/variant.h"

namespace tailors::internal {

// The factor by which another variant's tiles, or another machine, must beat the best so far.
inline constexpr double kRivalMargin = 1.005;

// Keeps the best of the candidates of the variant `guided`, which may be of any kind of tile and on
// any machine. Each is scored in full, unless MayBeat() shows that it cannot win.
class Contest {
 public:
  // The run's settings with some replaced. `chosen` lists the replacements, each as "KEY=VALUE".
  struct Machine {
    Settings settings;
    std::vector<std::string> chosen;
  };

  Contest(SharedWork& work, const Settings& settings);

  // Scores a candidate, and returns whether it is the new best. It must beat the old best by the
  // factor `margin`. A candidate loses if the model refuses it, or if its result has a caveat (see
  // Dataflow::Caveats()). `trusted` is for the winner of a search: its caveats are allowed, and
  // measuring its tiles adds no tax, since the search has paid that.
  bool Enter(const Layout& layout, const Machine& machine, double margin = 1, bool trusted = false);

  // Whether the best is so near the lower bound that no rival can win.
  bool Settled() const;

  void AddTax(const Tax& tax) { best_.tax += tax; }
  void AddFault(const absl::Status& fault) { fault_.Update(fault); }

  bool has_best() const { return best_score_ < kRuledOut; }
  const VariantChoice& best() const { return best_; }

  // The best, or why there is none.
  absl::StatusOr<VariantChoice> Result() const;

 private:
  absl::StatusOr<bool> Judge(const Layout& layout, const Machine& machine, double margin,
                             bool trusted);

  SharedWork& work_;
  Objective objective_;
  WorkloadFacts facts_;
  VariantChoice best_;
  Score best_score_ = kRuledOut;
  double least_cycles_ = 0;
  std::set<std::pair<Layout, std::vector<std::string>>> entered_;
  absl::Status fault_;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_CONTEST_H_
