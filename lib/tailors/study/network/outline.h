// A network as its input describes it, before anything is run.
#ifndef TAILORS_STUDY_NETWORK_OUTLINE_H_
#define TAILORS_STUDY_NETWORK_OUTLINE_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tailors/config/assignment.h"
#include "tailors/config/settings.h"
#include "tailors/study/designs/lineup.h"

namespace tailors::internal {

// The value of the setting `b` where the user gives none: dense, and as wide as each layer says.
inline constexpr const char* kDenseOfOwnWidth = "dense:n";

struct NetworkLayer {
  // Whether the layer gives neither its own B nor N, so that the setting `b` must give B's width.
  bool TakesWidthOfB() const { return !n && !HasKey(own, "b"); }

  // The settings that the layer runs under at one point of a grid.
  absl::StatusOr<Settings> SettingsAt(Settings point) const;

  std::string name;
  std::string path;               // Of A.
  std::vector<Assignment> own{};  // Settings of reading, such as `member` and `b`.
  std::optional<Count> n{};       // The columns of B.
  Count repeat = 1;
};

// The tensors, files or operators of one input that were not taken as layers, all for the same
// reason.
struct PassedOverGroup {
  std::string Sentence() const;

  std::string source;
  std::string reason;
  std::vector<std::string> names;
};

// Adds `name` to the group of its source and reason.
void PassOver(const std::string& source, const std::string& reason, const std::string& name,
              std::vector<PassedOverGroup>& groups);

struct LayerLeftOut {
  std::string layer;
  std::string reason;
};

struct NetworkOutline {
  std::string name;
  std::vector<NetworkLayer> layers;
  std::vector<PassedOverGroup> passed_over;
  std::vector<LayerLeftOut> left_out;    // Layers that could not be converted when a list was made.
  std::vector<std::string> assumptions;  // Sentences that qualify the totals.
  std::vector<std::vector<Lineup::Value>> machines;  // The points of the grid, as in Lineup.
};

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_NETWORK_OUTLINE_H_
