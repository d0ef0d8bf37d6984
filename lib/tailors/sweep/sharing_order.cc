// Sorts a grid's points by the values of their settings. To save memory on a large grid, each value
// is replaced by one number, and only the settings that vary over the grid get a column of such
// numbers.
#include "tailors/sweep/sharing_order.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <variant>

#include "tailors/base/parallel.h"
#include "tailors/config/setting_table.h"
#include "tailors/engine/operand_b.h"

namespace tailors::internal {
namespace {

// What to sort by, with the same length at every point.
StageKey SharingKey(const Settings& point) {
  StageKey key = KeyOfA(point);
  StageKey of_b = KeyOfB(point);
  of_b.resize(key.size() + 1);  // A random B adds its seed.
  for (const StageKey& more : {of_b, KeyOf(point, kTiling)})
    key.insert(key.end(), more.begin(), more.end());
  return key;
}

// Numbers stand for themselves, and other values are numbered as they come.
class ValueNumbers {
 public:
  double Of(const SettingValue& value) {
    if (const auto* count = std::get_if<Count>(&value)) return static_cast<double>(*count);
    if (const auto* real = std::get_if<double>(&value)) return *real;
    return -1 - static_cast<double>(others_.try_emplace(value, others_.size()).first->second);
  }

 private:
  std::map<SettingValue, size_t> others_;
};

}  // namespace

std::vector<size_t> SharingOrder(const PointList& points) {
  if (points.empty()) return {};
  const StageKey first = SharingKey(points[0]);
  ValueNumbers numbers;
  std::map<size_t, std::vector<double>> columns;  // By the setting's place in the key.
  MapInOrder(
      points.size(), [&](size_t i) { return SharingKey(points[i]); },
      [&](size_t i, const StageKey& key) {
        for (size_t place = 0; place < key.size(); ++place) {
          if (key[place] == first[place]) continue;
          columns.try_emplace(place, points.size(), numbers.Of(first[place])).first->second[i] =
              numbers.Of(key[place]);
        }
      });
  std::vector<size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    for (const auto& [place, column] : columns) {
      if (column[a] != column[b]) return column[a] < column[b];
    }
    return false;
  });
  return order;
}

}  // namespace tailors::internal
