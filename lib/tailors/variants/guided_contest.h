#ifndef TAILORS_VARIANTS_GUIDED_CONTEST_H_
#define TAILORS_VARIANTS_GUIDED_CONTEST_H_

#include <set>

#include "tailors/variants/score.h"
#include "tailors/variants/variant.h"

namespace tailors::internal {

// Another variant's tiles, or another machine, must be better by this much.
inline constexpr double kRivalMargin = 1.005;

// Keeps the best of the candidates of the variant `guided`, which may be of any kind of tile and on
// any machine. Each is scored in full, unless a floor under its score shows that it cannot win.
class Contest {
 public:
  // The settings of a run, with some replaced.
  struct Machine {
    Settings settings;
    std::vector<std::string> chosen;
  };

  Contest(SharedWork& work, const Settings& settings);

  // Returns whether it is the best so far. It must win by the factor `margin`. One that the model
  // refuses loses, as does one that owes its score to an idealised machine, unless `trusted`.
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
