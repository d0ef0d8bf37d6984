#ifndef TAILORS_CONFIG_POINT_LIST_H_
#define TAILORS_CONFIG_POINT_LIST_H_

#include <functional>
#include <initializer_list>
#include <memory>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "tailors/base/job.h"
#include "tailors/config/settings.h"

namespace tailors::internal {

// The settings at each point of a grid. A million Settings would take over a GB, so a grid's list
// keeps only a recipe, and makes a point whenever it is asked for. Copies share what they hold.
class PointList {
 public:
  PointList() = default;
  // `make` is called from several threads.
  PointList(size_t size, std::function<Settings(size_t)> make)
      : size_(size), make_(std::move(make)) {}
  PointList(std::vector<Settings> points)  // NOLINT(google-explicit-constructor)
      : size_(points.size()),
        make_([held = std::make_shared<const std::vector<Settings>>(std::move(points))](size_t i) {
          return (*held)[i];
        }) {}
  PointList(std::initializer_list<Settings> points) : PointList(std::vector<Settings>(points)) {}

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Settings operator[](size_t i) const {
    StopIfAsked();
    return make_(i);
  }

  bool AnyOf(absl::FunctionRef<bool(const Settings&)> holds) const {
    for (size_t i = 0; i < size_; ++i) {
      if (holds((*this)[i])) return true;
    }
    return false;
  }
  bool AllOf(absl::FunctionRef<bool(const Settings&)> holds) const {
    return !AnyOf([&](const Settings& point) { return !holds(point); });
  }

 private:
  size_t size_ = 0;
  std::function<Settings(size_t)> make_;
};

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_POINT_LIST_H_
