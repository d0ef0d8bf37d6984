#include "tailors/report/network/network.h"

#include <algorithm>

namespace tailors::internal {

void NetworkCost::Add(const NetworkCost& layer, Count repeat) {
  const auto add_whole = [&](Count& sum, Count more) {
    sum = Saturated(sum + Wide{more} * repeat);
  };
  const auto add_real = [&](double& sum, double more) {
    sum += more * static_cast<double>(repeat);
  };
  synthetic |= layer.synthetic;
  add_whole(multiplies, layer.multiplies);
  add_whole(cycles, layer.cycles);
  add_whole(dram_bytes, layer.dram_bytes);
  add_real(seconds, layer.seconds);
  add_real(energy_pj, layer.energy_pj);
  for (size_t end = 0; end < 2; ++end) {
    add_real(cycles_interval[end], layer.cycles_interval[end]);
    add_real(energy_interval[end], layer.energy_interval[end]);
    add_real(dram_bytes_interval[end], layer.dram_bytes_interval[end]);
  }
  for (size_t i = 0; i < cycles_spent.parts.size(); ++i)
    add_whole(cycles_spent.parts[i], layer.cycles_spent.parts[i]);
  for (size_t i = 0; i < energy_pj_by.picojoules.size(); ++i)
    add_real(energy_pj_by.picojoules[i], layer.energy_pj_by.picojoules[i]);
  if (layer.cycles_if_free)
    add_whole(cycles_if_free.emplace(cycles_if_free.value_or(0)), *layer.cycles_if_free);
  for (const std::string& code : layer.notes) {
    if (std::ranges::count(notes, code) == 0) notes.push_back(code);
  }
}

}  // namespace tailors::internal
