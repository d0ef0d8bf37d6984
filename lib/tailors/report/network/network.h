// A network's layers and their totals, on one machine or on each of a grid. Fields have the names,
// units and meanings of schemas/network.schema.json.
#ifndef TAILORS_REPORT_NETWORK_NETWORK_H_
#define TAILORS_REPORT_NETWORK_NETWORK_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/report/comparison/comparison.h"
#include "tailors/study/network/outline.h"

namespace tailors::internal {

// What one layer costs, or several together.
struct NetworkCost {
  // Adds `repeat` runs of a layer. The intervals' ends are added too, which is wide enough even if
  // all the layers err the same way.
  void Add(const NetworkCost& layer, Count repeat);

  bool synthetic = false;
  Count multiplies = 0;
  Count cycles = 0;
  Interval cycles_interval{};
  double seconds = 0;
  double energy_pj = 0;
  Interval energy_interval{};
  Count dram_bytes = 0;
  Interval dram_bytes_interval{};
  CyclesSpent cycles_spent;
  EnergyByComponent energy_pj_by;
  std::optional<Count> cycles_if_free;  // For a design that pays for intersection.
  std::vector<std::string> notes;       // Their codes.
};

// One layer under one variant or design, on one machine. Its cost is that of a single run.
struct LayerRow {
  std::string layer;
  std::string variant;
  Count point = 0;
  Count repeat = 1;
  Count run = 0;  // Its place among the document's `layers`.
  Count m = 0;
  Count k = 0;
  Count n = 0;
  Count nonzeros = 0;  // Of A.
  Count groups = 1;    // Of a convolution, as given or inferred.
  std::string b;
  Tiling tiles;
  // This variant takes the fewest cycles on this layer and machine. Energy breaks a tie.
  bool fastest = false;
  bool counted = false;  // The layer has every result, and so is in the totals.
  NetworkCost cost;
};

struct NetworkTotal {
  std::string variant;  // Where designs are compared, the design's name.
  std::optional<std::string> design;
  Count point = 0;
  Count layers = 0;      // Each counts once, however often it is repeated.
  bool complete = true;  // No layer is left out.
  NetworkCost cost;
  std::string baseline;
  double speedup = 1;
  Interval speedup_interval{1, 1};
  double energy_ratio = 1;
};

struct Network {
  struct Point {
    std::vector<Lineup::Value> grid;
    std::string machine;           // In words.
    std::vector<NoteCount> notes;  // Each with the number of layers that have it.
  };

  std::string version = kVersion;
  Count model_version = kModelVersion;
  std::string name;
  std::vector<std::string> assumptions;
  std::vector<Point> points;
  std::vector<NetworkTotal> totals;  // Machine by machine. Empty if no layer has every result.
  // For each machine that has several variants: the total if each layer takes its fastest one.
  std::vector<NetworkTotal> best_per_layer;
  std::vector<LayerRow> rows;
  std::vector<PassedOverGroup> passed_over;
  std::vector<LayerLeftOut> left_out;
  std::vector<std::string> missing;  // What an unfinished sweep lacks.
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_NETWORK_NETWORK_H_
