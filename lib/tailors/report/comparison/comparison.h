// Designs side by side on one machine, or on each of a grid. Fields have the names, units and
// meanings of schemas/compare.schema.json.
#ifndef TAILORS_REPORT_COMPARISON_COMPARISON_H_
#define TAILORS_REPORT_COMPARISON_COMPARISON_H_

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "tailors/report/explain/notes.h"
#include "tailors/study/designs/lineup.h"

namespace tailors::internal {

// The ends of a 95% interval. They are equal if the figure is exact.
using Interval = std::array<double, 2>;

// What an inner product would cost if it did not pay for intersection.
struct FreeIntersectionCost {
  Count cycles = 0;
  Interval cycles_interval{};
  double energy_pj = 0;
};

// The baseline's time, energy and DRAM bytes, over this design's.
struct RowGains {
  double speedup = 1;
  Interval speedup_interval{};
  double energy_ratio = 1;
  double traffic_ratio = 1;
  // With intersection free for every inner product, the baseline too.
  std::optional<double> speedup_if_free{};
  std::optional<Interval> speedup_if_free_interval{};
};

// One design on one matrix and machine.
struct ComparedRow {
  std::string matrix;
  bool synthetic = false;
  std::string design;
  Count point = 0;  // Its machine's place in Comparison::points.
  Tiling tiles;
  Count cycles = 0;
  Interval cycles_interval{};
  double seconds = 0;
  CyclesSpent cycles_spent;
  double energy_pj = 0;
  Interval energy_interval{};
  EnergyByComponent energy_pj_by;
  BytesMoved bytes;
  Count dram_bytes = 0;  // Those that the accounting counts.
  Interval dram_bytes_interval{};
  Count burst_padding_bytes = 0;
  double tax_passes = 0;
  std::optional<FreeIntersectionCost> free_intersection;
  std::optional<RowGains> gains;   // Absent if the baseline has no result here.
  std::vector<std::string> notes;  // Their codes.
};

// One design on one machine, over the matrices that have every result.
struct ComparedDesign {
  std::string name;
  Count point = 0;
  std::string description;
  Count sram_bytes = 0;
  double area_mm2 = 0;
  double speedup = 0;
  Interval speedup_interval{};
  double median_speedup = 0;
  Interval speedup_range{};  // The least and the most.
  Count wins = 0;            // The matrices on which its whole interval is above 1.
  Count losses = 0;
  Count fastest = 0;  // The matrices on which no design takes fewer cycles.
  std::optional<double> speedup_if_free;
  std::optional<Interval> speedup_if_free_interval;
  double energy_ratio = 0;
  double traffic_ratio = 0;
  double median_tax_passes = 0;
  double geomean_cycles = 0;
  double geomean_seconds = 0;
  double geomean_energy_pj = 0;
  // The front is of area, energy and time, over all designs and machines that run the same product.
  bool on_pareto_front = false;
  std::vector<std::string> uncharged;
  std::vector<NoteCount> notes;
  Settings settings;
};

struct Comparison {
  struct Point {
    std::vector<Lineup::Value> grid;
    std::string machine;  // In words.
  };

  struct LeftOut {
    std::string matrix;
    std::string reason;
    // If false, the matrix has no such product, or a product without multiplies.
    bool is_error = false;
  };

  std::string version = kVersion;
  Count model_version = kModelVersion;
  std::string baseline;
  std::vector<std::string> matrices;  // Those that the means are over.
  std::vector<Point> points;
  std::vector<ComparedDesign> designs;  // Machine by machine. Empty if no matrix has every result.
  std::vector<ComparedRow> rows;
  std::vector<std::string> uncharged;  // For all the designs.
  std::string area_leaves_out;
  std::vector<LeftOut> left_out;
  std::vector<std::string> machines_left_out;
  std::vector<std::string> missing;  // What an unfinished sweep lacks.
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_COMPARISON_COMPARISON_H_
