#include "tailors/study/network/outline.h"

#include <algorithm>

#include "tailors/base/status.h"
#include "tailors/engine/operand_b.h"
#include "tailors/engine/run.h"
#include "tailors/io/choose_variable.h"

namespace tailors::internal {

absl::StatusOr<Settings> NetworkLayer::SettingsAt(Settings point) const {
  TAILORS_RETURN_IF_ERROR(Assign(own, point));
  if (n) {
    // The setting `b` may still say how sparse the activations are.
    TAILORS_ASSIGN_OR_RETURN(const ShapeOfB shape,
                             ShapeOfB::Parse(IsRandom(point.b) ? point.b : kDenseOfOwnWidth));
    TAILORS_RETURN_IF_ERROR(point.Set("b", shape.WithWidth(*n)));
  }
  TAILORS_RETURN_IF_ERROR(CheckRunnable(point));
  return point;
}

std::string PassedOverGroup::Sentence() const {
  constexpr size_t kMostNames = 3;
  return absl::StrCat(source, ": passed over ", names.size(), " as ", reason, " (",
                      QuotedList(names, kMostNames), ")");
}

void PassOver(const std::string& source, const std::string& reason, const std::string& name,
              std::vector<PassedOverGroup>& groups) {
  auto group = std::ranges::find_if(groups, [&](const PassedOverGroup& each) {
    return each.source == source && each.reason == reason;
  });
  if (group == groups.end()) group = groups.insert(group, {source, reason, {}});
  group->names.push_back(name);
}

}  // namespace tailors::internal
