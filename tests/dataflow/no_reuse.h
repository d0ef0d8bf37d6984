// A small dataflow that the library does not know, with counts and a stored form of its own:
//
//   for m1:      the PEs share this tile's multiplies evenly, and all wait for the last
//     for n1:    both tiles come from DRAM, and pass through the GLB to the PEs
#ifndef TAILORS_TESTS_DATAFLOW_NO_REUSE_H_
#define TAILORS_TESTS_DATAFLOW_NO_REUSE_H_

#include <atomic>
#include <map>

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal::test {

class NoReuseDataflow : public Dataflow {
 public:
  // The multiplies of each nonempty tile of A.
  struct Counts : DataflowCounts {
    std::vector<Count> multiplies;
  };

  explicit NoReuseDataflow(std::string called = "no-reuse", Stationary stationary = {})
      : Dataflow({.name = std::move(called), .note = "nothing stays in a buffer"}, stationary) {}

  // Tiles span K, so nothing spills, and the PEs take them whole.
  absl::StatusOr<Layout> Admit(const Layout& layout, Extents whole, bool dense_b) const override {
    TAILORS_RETURN_IF_ERROR(Dataflow::Admit(layout, whole, dense_b).status());
    const Extents glb = std::get<Tiling>(layout).glb;
    const Extents tile{glb.m, whole.k, glb.n};
    return Layout(Tiling{tile, tile}.ClippedTo(whole));
  }

  absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) const override {
    return request.Remember(std::tuple(), [&] {
      ++times_counted;
      const Workload& workload = request.counter.workload();
      std::map<Index, Count> by_tile;
      for (Index m = 0; m < workload.m(); ++m) {
        for (const Index k : workload.a().Row(m))
          by_tile[m / request.tiles.tiling.glb.m] += workload.b_by_k().Row(k).size();
      }
      Counts counts;
      for (const auto& [tile, multiplies] : by_tile) counts.multiplies.push_back(multiplies);
      return Share(std::move(counts));
    });
  }

  void WriteCounts(const TilingTrace& tiles, Json& /*header*/, std::string& out) const override {
    for (const Count multiplies : tiles.counts_as<Counts>()->multiplies) PutNumber(multiplies, out);
  }

  absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& /*header*/,
                                          Count /*version*/, NumberReader& in) const override {
    Counts counts;
    counts.multiplies.resize(tiles.a->glb.tile_count());
    for (Count& multiplies : counts.multiplies) multiplies = in.Get();
    return Share(std::move(counts));
  }

  absl::Status CheckTrace(const TilingTrace& trace,
                          const Architecture& /*machine*/) const override {
    return trace.counts_as<Counts>() != nullptr ? absl::OkStatus()
                                                : Failure("the trace lacks its multiplies");
  }

  Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& machine) const override {
    const auto fetches = [](const OperandTrace& own, const OperandTrace& other,
                            const OperandStorage& storage) {
      const Count times = other.glb.tile_count();
      return FetchesIfAllFit(own.glb, storage,
                             std::vector<Use>(own.glb.slabs.size(), {times, times}), {});
    };
    const StorageFormats storage = StorageOf(machine);
    Traffic traffic;
    traffic.dram_a = traffic.glb_a = fetches(*trace.a, *trace.b, storage.a);
    traffic.dram_b = traffic.glb_b = fetches(*trace.b, *trace.a, storage.b);
    traffic.glb_read_bytes = traffic.dram_operand_bytes();
    traffic.z_bytes = BytesOfZ(workload, machine);
    return traffic;
  }

  Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Traffic& traffic, const Architecture& machine) const override {
    double cycles = 0;
    for (const Count multiplies : trace.counts_as<Counts>()->multiplies)
      cycles += static_cast<double>(CeilDiv(multiplies, machine.pes));
    return TimeOf(traffic, workload.multiplies, ScheduledCycles{cycles, cycles}, machine);
  }

  absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                            const Layout& layout,
                                            const Architecture& /*machine*/) const override {
    const auto cut = [](const Operand& operand, Index rows) {
      std::map<Index, Operand> tiles;
      for (const Element& element : operand) tiles[element.row / rows].push_back(element);
      return tiles;
    };
    const Extents tile = std::get<Tiling>(layout).glb;
    NestCounts counts;
    for (const auto& [m1, a_tile] : cut(a, tile.m)) {
      for (const auto& [n1, b_tile] : cut(b, tile.n)) {
        counts.glb_a = counts.dram_a += a_tile.size();
        counts.glb_b = counts.dram_b += b_tile.size();
        for (const Element& x : a_tile)
          counts.multiplies += std::ranges::count(b_tile, x.k, &Element::k);
      }
    }
    return Simulation{counts, PlainProduct(a, b, whole)};
  }

  absl::StatusOr<TimedRun> SimulateTime(const Operand& /*a*/, const Operand& /*b*/,
                                        Extents /*whole*/, const Layout& /*layout*/,
                                        const Architecture& /*machine*/) const override {
    return WrongCall("dataflow=no-reuse has no simulator of time");
  }

  SimulatorCost CostOfSimulatingTime(const TilingTrace& /*trace*/, const Traffic& /*traffic*/,
                                     const Architecture& /*machine*/) const override {
    return {};
  }

  mutable std::atomic<int> times_counted = 0;
};

}  // namespace tailors::internal::test

#endif  // TAILORS_TESTS_DATAFLOW_NO_REUSE_H_
