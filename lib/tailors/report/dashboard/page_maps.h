#ifndef TAILORS_REPORT_DASHBOARD_PAGE_MAPS_H_
#define TAILORS_REPORT_DASHBOARD_PAGE_MAPS_H_

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tailors/base/file_hashes.h"
#include "tailors/dataflow/stationary.h"
#include "tailors/engine/open.h"
#include "tailors/engine/result.h"
#include "tailors/report/dashboard/interned.h"
#include "tailors/report/dashboard/packed_list.h"
#include "tailors/report/documents/tile_map.h"

namespace tailors::internal {

// The dashboard's maps of tiles. A result has its tiles' extents but not their contents, so the
// matrix is read again, if it is still at hand and unchanged. Time and the page's size are bounded.
class PageMaps {
 public:
  // Records which maps a run needs. `place` is its index among the page's runs, `source` is the
  // file or folder that it was read from, and `held` is its workload, if that is in memory.
  void Want(size_t place, const RunResult& run, const std::string& source, const Workload* held);

  // Gives each of `runs` its "maps", or in "no_maps" the reason that it has none. Both refer by
  // index to the list that is returned, which holds each picture and reason once.
  Json Draw(PackedList& runs);

 private:
  struct WantedVariant {
    std::string name;
    Layout layout;
    Capacities capacities;
    Stationary stationary;
  };
  struct WantedRun {
    size_t place = 0;
    std::vector<WantedVariant> variants;
    std::map<std::string, const char*> unmapped{};  // The other variants, each with the reason.
  };
  struct WantedWorkload {
    WorkloadFacts facts;
    Settings read_under;
    std::string source;
    std::vector<WantedRun> runs;
    std::optional<Workload> held{};
    Settings ordered_under{};  // The settings that its rows were reordered under.
  };

  absl::StatusOr<Workload> Reopen(const WantedWorkload& wanted);
  absl::StatusOr<Workload> ReopenInOrder(const WantedWorkload& wanted);
  std::optional<std::string> Find(const Origin& origin, const std::string& source);
  Json MapsOf(const Workload& workload, const WantedRun& run);
  Json GridMaps(const Workload& workload, const WantedVariant& variant);
  Json GrownMaps(const Workload& workload, const WantedVariant& variant);
  Json PictureOf(const TileMap& map);
  Json MapOf(const Pattern& operand, Shape outer, Shape inner, Count capacity);

  std::map<std::string, size_t> places_;
  std::vector<WantedWorkload> workloads_;
  FileHashes hashes_;
  std::map<std::array<Count, 6>, Json> drawn_;  // For the workload in hand.
  Interned pictures_;
  double nonzeros_seen_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_PAGE_MAPS_H_
