// Estimates how the outputs of a part of the product are shared among its fibers, so that a
// schedule knows when they are made.
#ifndef TAILORS_PRODUCT_OUTPUT_SHARES_H_
#define TAILORS_PRODUCT_OUTPUT_SHARES_H_

#include <cmath>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "tailors/base/random.h"

namespace tailors::internal {

// Which half of a sample a figure is taken from. How far the halves disagree shows the figure's
// sampling error.
enum class Half { kFirst, kSecond, kBoth };

// What to add to a figure from the whole sample to get its value in `half` (see
// OutputShare::noise).
inline double NoiseIn(Half half, double noise) {
  return half == Half::kBoth ? 0 : half == Half::kFirst ? noise : -noise;
}

// The outputs that some work is the first to reach, and the partial outputs that it reads back.
struct OutputShare {
  // How many outputs DRAM carries for them. A spill goes both ways.
  double moved() const { return fresh + 2 * spilled; }

  OutputShare operator*(double factor) const {
    return {fresh * factor, spilled * factor, noise * factor};
  }
  void operator+=(const OutputShare& more) {
    fresh += more.fresh;
    spilled += more.spilled;
    noise += more.noise;
  }

  double fresh = 0;
  double spilled = 0;
  // The first half of the sample alone gives moved() + noise, and the second moved() − noise.
  double noise = 0;
};

// A row or a column of Z.
struct OutputFiber {
  double work = 0;    // Above 0, and a guide to its outputs, such as its multiplies.
  double weight = 1;  // How many fibers it stands for.
};

// Calls add(i, its share) for each of `fibers`, in no fixed order. The shares are estimated from
// about `draws` calls of count(i), which measures fiber i. Returns whether every share is exact.
bool ShareOutOutputs(std::span<const OutputFiber> fibers, double draws, Random& random,
                     absl::FunctionRef<OutputShare(size_t)> count,
                     absl::FunctionRef<void(size_t, OutputShare)> add);

// Rounds a series of shares to whole numbers, and carries what is lost to the next.
class CarriedRounding {
 public:
  Count operator()(double value) {
    const auto whole = static_cast<Count>(carried_ += value);
    carried_ -= static_cast<double>(whole);
    return whole;
  }

 private:
  double carried_ = 0.5;
};

// Gives each of `parts`, such as a gang's columns, its entry of `shares` in whole numbers.
template <typename Part>
void SetOutputs(std::span<const OutputShare> shares, std::vector<Part>& parts) {
  CarriedRounding round_fresh;
  CarriedRounding round_spilled;
  for (size_t i = 0; i < shares.size(); ++i) {
    parts[i].new_outputs = round_fresh(shares[i].fresh);
    parts[i].spilled = round_spilled(shares[i].spilled);
    parts[i].output_noise = std::llround(shares[i].noise);
  }
}

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_OUTPUT_SHARES_H_
