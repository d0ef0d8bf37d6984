#ifndef TAILORS_REPORT_NETWORK_NETWORK_BUILDER_H_
#define TAILORS_REPORT_NETWORK_NETWORK_BUILDER_H_

#include <optional>
#include <span>
#include <vector>

#include "tailors/report/documents/sweep_views.h"
#include "tailors/report/network/network.h"

namespace tailors::internal {

// Adds up the rows of a sweep whose matrices are a network's layers.
class NetworkBuilder {
 public:
  NetworkBuilder(NetworkOutline outline, std::optional<Lineup> lineup);

  // `layer` and `point` are the row's places among the sweep's inputs and points. Rows must come in
  // that order. Returns whether the run belongs among the document's `layers`; a design's second
  // run, under free intersection, does not.
  bool Add(size_t layer, size_t point, const RunResult& run);

  Network Finish(const SweepSummary& summary, std::span<const SweepError> errors) &&;

 private:
  void Describe(const RunResult& run, size_t machine, const std::string& design);
  void AddTotals(std::span<LayerRow* const> rows);
  void PutAssumptions();

  NetworkOutline outline_;
  std::optional<Lineup> lineup_;
  std::vector<Lineup::Slot> slots_;  // Without designs, each machine has one.
  Network network_;
  Count runs_ = 0;
  std::vector<Count> runs_of_layer_;
  std::vector<size_t> layer_of_row_;
  std::vector<std::string> uncharged_;  // Sentences, where designs are compared.
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_NETWORK_NETWORK_BUILDER_H_
