// The figures are those of Accelergy's Aladdin tables, at 45 nm and 1 ns. As in that plug-in, a
// narrower multiplier scales from the 32-bit one with the square of its width, and an adder or a
// comparator in proportion.
#include "tailors/config/arithmetic.h"

#include "tailors/config/storage.h"

namespace tailors::internal {
namespace {

struct Circuit {
  double picojoules = 0;
  double area_um2 = 0;
};

struct CircuitsByType {
  Circuit fp64;
  Circuit fp32;
  Circuit int32;
  int power_of_width = 1;
};

constexpr CircuitsByType kMultipliers = {{113.8, 8970}, {35.3, 4360}, {12.68, 6350}, 2};
constexpr CircuitsByType kAdders = {{43.8, 9880}, {16.7, 4360}, {0.21, 278}, 1};
constexpr double kCompareAt45nm = 0.030;
constexpr Count kTabulatedBits = 32;

Circuit CircuitFor(NumberType type, const CircuitsByType& circuits) {
  if (type == NumberType::kFp64) return circuits.fp64;
  const Circuit& at_32_bits = IsFloat(type) ? circuits.fp32 : circuits.int32;
  const double scale = std::pow(Ratio(BitsOf(type), kTabulatedBits), circuits.power_of_width);
  return {at_32_bits.picojoules * scale, at_32_bits.area_um2 * scale};
}

}  // namespace

Arithmetic ArithmeticOf(const Architecture& machine) {
  const Widths& widths = machine.widths;
  const Circuit multiplier = CircuitFor(widths.ProductType(), kMultipliers);
  const Circuit adder = CircuitFor(widths.AccumulatorType(), kAdders);
  // Where neither operand has indices, a step compares 32 bits of their masks, which is assumed.
  const auto compared_bits = [](const OperandStorage& operand) {
    return operand.has_indices() ? operand.index_bits : 0;
  };
  const StorageFormats storage = StorageOf(machine);
  const Count widest = std::max(compared_bits(storage.a), compared_bits(storage.b));
  const Count index_bits = widest > 0 ? widest : kTabulatedBits;

  // At 65 nm, EnergyTable's defaults stand for fp64 and 32-bit indices, and the other widths keep
  // their ratios to those. Area goes with the square of the node.
  const bool at_45nm = machine.arithmetic_node == SramNode::k45nm;
  const auto energy = [&](double own, double usual, double EnergyTable::*usual_at_65nm) {
    return ToFourDigits(at_45nm ? own : own / usual * (EnergyTable().*usual_at_65nm));
  };
  const auto area = [&](const Circuit& circuit) {
    const double node = at_45nm ? 1 : 65.0 / 45;
    return ToFourDigits(static_cast<double>(machine.pes) * circuit.area_um2 * node * node / 1e6);
  };
  return {energy(multiplier.picojoules, kMultipliers.fp64.picojoules, &EnergyTable::multiply),
          energy(adder.picojoules, kAdders.fp64.picojoules, &EnergyTable::add),
          energy(kCompareAt45nm * Ratio(index_bits, kTabulatedBits), kCompareAt45nm,
                 &EnergyTable::compare),
          area(multiplier), area(adder)};
}

}  // namespace tailors::internal
