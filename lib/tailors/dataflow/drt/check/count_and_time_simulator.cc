// Simulates the machine of published_drt.h, with values and in time. For each stay, B's tile is
// fetched, and then each tile of A runs against it. Each product of two micro tiles occupies a PE
// for a cycle a multiply, and is added to the log. The logs of a panel are merged into Z when the
// panel ends.

#include "tailors/dataflow/drt/check/count_and_time_simulator.h"

#include "absl/container/flat_hash_map.h"
#include "tailors/config/storage.h"
#include "tailors/simulator/grown_stays.h"
#include "tailors/simulator/link.h"
#include "tailors/simulator/pe_ledger.h"

namespace tailors::internal::drt {
namespace {

class DrtMachine {
 public:
  DrtMachine(const Growth& growth, const Architecture& machine)
      : growth_(growth),
        machine_(machine),
        dram_(clock_, machine.dram_bytes_per_cycle),
        port_(clock_, machine.glb_bytes_per_cycle),
        free_pes_(clock_, machine.pes),
        ended_(clock_),
        ledger_(clock_, machine.pes) {}

  SimulatedDrt Run(std::span<const SimulatedStay> stays) && {
    Nest(stays);
    clock_.Run();
    std::ranges::sort(product_, {}, ByCoordinates);
    return {{counts_, std::move(product_)},
            {counts_, clock_.now(), ledger_.Working(), ledger_.Waiting()}};
  }

 private:
  using MicroRow = std::map<Index, Operand>;

  static std::pair<Index, Index> ByCoordinates(const Output& z) { return {z.m, z.n}; }

  static double BytesOf(const MicroRow& tiles, Index Element::*row) {
    Count bytes = 0;
    for (const auto& [place, tile] : tiles) bytes += BytesOfMicroTile(tile, row);
    return static_cast<double>(bytes);
  }

  Process Nest(std::span<const SimulatedStay> stays) {
    for (size_t i = 0; i < stays.size(); ++i) {
      const MicroTiles b = MicroTilesOf(stays[i].b);
      std::map<Index, double> b_bytes;
      for (const auto& [k, row] : b)
        Transfer(b_bytes[k] = BytesOf(row, &Element::k), PeLedger::kInDram);
      counts_.dram_b += stays[i].b.size();
      co_await ended_.Opened();
      for (const Operand& tile : stays[i].a) {
        const MicroTiles a = MicroTilesOf(tile);
        Pair(a, b, b_bytes);
        co_await ended_.Opened();
        EmptyTheLog(!stays[i].reaches_the_last_k);
        co_await ended_.Opened();
      }
      if (i + 1 == stays.size() || stays[i + 1].panel != stays[i].panel) EndPanel();
    }
  }

  // Moves `bytes` to or from DRAM. They are outputs, unless `item` is kInDram, which is for B's
  // tile.
  Process Transfer(double bytes, PeLedger::Item item = PeLedger::kWrites) {
    ended_.Expect();
    co_await ledger_.While(item, dram_.Carry(bytes, Link::Priority::kUsual));
    ended_.Done();
  }

  // Brings A's micro tiles of one k from DRAM, and sends them to the PEs with B's micro tiles of
  // the same k.
  Process Deliver(double a_bytes, double b_bytes, Latch& arrived) {
    arrived.Expect();
    co_await ledger_.While(PeLedger::kInDram, dram_.Carry(a_bytes));
    co_await ledger_.While(PeLedger::kInDram, clock_.After(machine_.dram_latency_cycles));
    co_await ledger_.While(PeLedger::kInGlb, port_.Carry(a_bytes + b_bytes));
    co_await ledger_.While(PeLedger::kInGlb, clock_.After(machine_.glb_latency_cycles));
    arrived.Done();
  }

  // Runs one tile of A against B's tile. `b_bytes` has the bytes of each row of B's micro tiles.
  // All three arguments must outlive the process.
  Process Pair(const MicroTiles& a, const MicroTiles& b, const std::map<Index, double>& b_bytes) {
    ended_.Expect();
    std::deque<Latch> arrivals;
    for (const auto& [k, row] : a) {
      const double reads =
          std::max(1.0, Ratio(row.size(), machine_.glb_multicast ? machine_.pes : 1));
      Deliver(BytesOf(row, &Element::row), reads * b_bytes.at(k), arrivals.emplace_back(clock_));
    }
    size_t next = 0;
    for (const auto& entry : a) {
      ledger_.Begin(PeLedger::kAwaitingData, machine_.pes);
      co_await arrivals[next++].Opened();
      ledger_.End(PeLedger::kAwaitingData, machine_.pes);
      std::map<Index, Operand> b_rows;
      Count b_nonzeros = 0;
      for (const auto& tile : b.at(entry.first)) {
        for (const Element& y : tile.second) b_rows[y.k].push_back(y);
        b_nonzeros += tile.second.size();
      }
      for (const auto& tile : entry.second) {
        counts_.dram_a += tile.second.size();
        counts_.glb_a += tile.second.size();
        counts_.glb_b += b_nonzeros;
        const std::map<Index, std::vector<Output>> by_n = Products(tile.second, b_rows);
        for (const auto& products : by_n) {
          co_await free_pes_.Take(1);
          Work(products.second.size());
          for (const Output& z : products.second) log_[{z.m, z.n}] += z.value;
          if (log_.size() > growth_.log_outputs) EmptyTheLog(true);
        }
      }
    }
    ended_.Done();
  }

  // The products of one micro tile of A with `b_rows`, grouped by their micro tile along n.
  static std::map<Index, std::vector<Output>> Products(const Operand& a,
                                                       std::map<Index, Operand>& b_rows) {
    std::map<Index, std::vector<Output>> products;
    for (const Element& x : a) {
      for (const Element& y : b_rows[x.k])
        products[y.row / Growth::kMicroSide].push_back({x.row, y.row, x.value * y.value});
    }
    return products;
  }

  Process Work(Count multiplies) {
    ended_.Expect();
    counts_.multiplies += multiplies;
    co_await ledger_.While(PeLedger::kWorking, clock_.After(static_cast<double>(multiplies)));
    free_pes_.Give(1);
    ended_.Done();
  }

  void EmptyTheLog(bool to_dram) {
    for (const auto& [at, value] : log_) partials_.push_back({at.first, at.second, value});
    if (to_dram) {
      counts_.spilled += log_.size();
      Transfer(StorageOf(machine_).z.OfOutputs(log_.size()));
    }
    log_.clear();
  }

  // Sums the panel's partial outputs into Z. DRAM reads back those that spilled, and writes Z.
  void EndPanel() {
    std::ranges::sort(partials_, {}, ByCoordinates);
    Operand z;
    for (const Output& partial : std::exchange(partials_, {})) {
      if (z.empty() || ByCoordinates(product_.back()) != ByCoordinates(partial)) {
        product_.push_back({partial.m, partial.n});
        z.push_back({partial.m, partial.n});
      }
      product_.back().value += partial.value;
    }
    Transfer(StorageOf(machine_).z.OfOutputs(counts_.spilled -
                                             std::exchange(read_back_, counts_.spilled)));
    for (const auto& [n, tiles] : MicroTilesOf(z)) Transfer(BytesOf(tiles, &Element::row));
  }

  Growth growth_;
  const Architecture& machine_;
  Clock clock_;
  Link dram_;
  Link port_;
  Credits free_pes_;
  Latch ended_;
  PeLedger ledger_;
  NestCounts counts_;
  Count read_back_ = 0;  // The spills that earlier panels have read back.
  absl::flat_hash_map<std::pair<Index, Index>, double> log_;
  std::vector<Output> partials_;  // All that has left the log in this panel.
  std::vector<Output> product_;
};

}  // namespace

SimulatedDrt SimulateCountsAndTime(const Operand& a, const Operand& b, Extents whole,
                                   const Growth& growth, const Architecture& machine) {
  return DrtMachine(growth, machine).Run(GrowStays(a, b, whole, growth));
}

}  // namespace tailors::internal::drt
