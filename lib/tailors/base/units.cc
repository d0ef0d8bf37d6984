#include "tailors/base/units.h"

#include <array>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace tailors::internal {
namespace {

constexpr auto kOfFrequency = std::to_array<Unit>({{"GHz"}, {"MHz", -3}, {"kHz", -6}, {"Hz", -9}});
constexpr auto kOfEnergy =
    std::to_array<Unit>({{"pJ"}, {"fJ", -3}, {"nJ", 3}, {"uJ", 6}, {"µJ", 6}, {"μJ", 6}});
constexpr auto kOfCycles = std::to_array<Unit>({{"cycles"}, {"cycle"}});
constexpr auto kOfBytesPerCycle = std::to_array<Unit>({{"B/cycle"}, {"bytes/cycle"}, {"B"}});
// Bytes come before bits, so "gb/s" is in bytes.
constexpr auto kOfBandwidth = std::to_array<Unit>({
    {"B/s"},
    {"kB/s", 3},
    {"MB/s", 6},
    {"GB/s", 9},
    {"TB/s", 12},
    {"MBps", 6},
    {"GBps", 9},
    {"TBps", 12},
    {"KiB/s", 0, 0x1p10},
    {"MiB/s", 0, 0x1p20},
    {"GiB/s", 0, 0x1p30},
    {"TiB/s", 0, 0x1p40},
    {"Mb/s", 6, 0.125},
    {"Gb/s", 9, 0.125},
    {"Tb/s", 12, 0.125},
    {"Mbps", 6, 0.125},
    {"Gbps", 9, 0.125},
    {"Tbps", 12, 0.125},
    {"Mbit/s", 6, 0.125},
    {"Gbit/s", 9, 0.125},
    {"Tbit/s", 12, 0.125},
    {"Gib/s", 0, 0x1p27},
});

// The number `digits` of `unit`, in the quantity's own unit. Parsing "700e-3" gives exactly the
// same number as "0.7", which multiplying by a power of 10 may not. So the multiplication is only
// for digits that already have an exponent.
std::optional<double> Scaled(absl::string_view digits, const Unit& unit) {
  digits = absl::StripAsciiWhitespace(digits);
  double number = 0;
  if (absl::SimpleAtod(absl::StrCat(digits, "e", unit.exponent), &number))
    return number * unit.factor;
  if (!absl::SimpleAtod(digits, &number)) return std::nullopt;
  return number * std::pow(10.0, unit.exponent) * unit.factor;
}

}  // namespace

const Quantity kInGigahertz = {kOfFrequency, "1GHz or 200MHz"};
const Quantity kInPicojoules = {kOfEnergy, "640pJ or 1.2nJ"};
const Quantity kInCycles = {kOfCycles, "80 cycles"};
const Quantity kInBytesPerCycle = {kOfBytesPerCycle, "64 B/cycle"};
const Quantity kInBytesPerSecond = {kOfBandwidth, "128GB/s"};

std::optional<double> ParseQuantity(absl::string_view text, const Quantity& quantity) {
  if (double number = 0; absl::SimpleAtod(text, &number)) return number;
  for (const bool exactly : {true, false}) {
    for (const Unit& unit : quantity.units) {
      const absl::string_view name = unit.name;
      if (!(exactly ? absl::EndsWith(text, name) : absl::EndsWithIgnoreCase(text, name))) continue;
      if (const std::optional<double> number =
              Scaled(text.substr(0, text.size() - name.size()), unit))
        return number;
    }
  }
  return std::nullopt;
}

}  // namespace tailors::internal
