#include "tailors/dataflow/drt/logs.h"

#include <bit>

#include "absl/container/flat_hash_map.h"
#include "tailors/base/bits.h"
#include "tailors/product/row_reach.h"
#include "tailors/tiling/grown.h"
#include "tailors/tiling/locator.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::drt {
namespace {

constexpr Index kSide = Growth::kMicroSide;

// The nonzeros of one row in one micro tile.
struct MicroRow {
  Index tile = 0;
  uint32_t bits = 0;
};

// Runs pairs of tiles through the log. Each thread needs its own.
class LogCounter {
 public:
  LogCounter(const Pattern& a_by_k, const Pattern& b_by_k, Count log_outputs)
      : a_by_k_(a_by_k),
        b_by_k_(b_by_k),
        log_outputs_(log_outputs),
        a_rows_(a_by_k.cols()),
        b_tiles_(static_cast<Index>(CeilDiv(b_by_k.cols(), kSide))),
        products_(CeilDiv(b_by_k.cols(), kSide)) {}

  // The bytes of the whole of B's tile, as the published simulator stores it.
  Count BytesOfB(const GrownStay& stay) {
    Count bytes = 0;
    for (const Index micro_k : stay.live) bytes += LoadB(micro_k, stay.n).bytes;
    return bytes;
  }

  LoggedPair Run(const GrownStay& stay, Span rows) {
    LoggedPair pair;
    for (const Index micro_k : stay.live) {
      const Span ks = MicroSpan(micro_k, a_by_k_.rows());
      a_rows_.Add([&](auto add) {
        for (Index k = ks.begin; k < ks.end; ++k) {
          for (const Index m : RowWithin(a_by_k_, k, rows)) add(m, uint32_t{1} << (k % kSide));
        }
      });
      std::optional<RowOfB> b;
      Index micro_m = kMaxIndex;
      a_rows_.Drain([&](Index m, uint32_t k_bits) {
        if (!b) pair.met_bytes += b.emplace(LoadB(micro_k, stay.n)).bytes;
        if (micro_m != m / kSide) {
          Log(std::exchange(micro_m, m / kSide), pair);
          pair.a_bytes += Growth::kMicroTileBytes;
          pair.received_bytes += b->bytes;
          pair.received_nonzeros += b->nonzeros;
        }
        pair.a_bytes += Growth::BytesOf(0, 1, CountBits(k_bits));
        Multiply(m, k_bits, pair);
      });
      Log(micro_m, pair);
    }
    if (stay.k.end < a_by_k_.rows()) pair.left_over = logged_;
    Empty();
    return pair;
  }

 private:
  struct RowOfB {
    Count bytes = 0;
    Count nonzeros = 0;
  };

  // Reads one row of B's micro tiles.
  RowOfB LoadB(Index micro_k, Span columns) {
    RowOfB row;
    const Span ks = MicroSpan(micro_k, b_by_k_.rows());
    b_tiles_.Add([&](auto add) {
      for (Index k = ks.begin; k < ks.end; ++k) {
        std::vector<MicroRow>& parts = b_rows_[k % kSide];
        parts.clear();
        const std::span<const Index> ns = RowWithin(b_by_k_, k, columns);
        for (const Index n : ns) {
          if (parts.empty() || parts.back().tile != n / kSide) parts.push_back({n / kSide});
          parts.back().bits |= uint32_t{1} << (n % kSide);
        }
        for (const MicroRow part : parts) add(part.tile, 1U);
        row.nonzeros += b_nonzeros_[k % kSide] = ns.size();
      }
    });
    b_tiles_.Drain(
        [&](Index /*tile*/, uint32_t rows) { row.bytes += Growth::BytesOf(1, rows, 0); });
    row.bytes += Growth::BytesOf(0, 0, row.nonzeros);
    return row;
  }

  void Multiply(Index m, uint32_t k_bits, LoggedPair& pair) {
    b_tiles_.Add([&](auto add) {
      for (; k_bits != 0; k_bits &= k_bits - 1) {
        const auto k = static_cast<size_t>(std::countr_zero(k_bits));
        pair.multiplies += b_nonzeros_[k];
        for (const MicroRow part : b_rows_[k]) {
          products_[part.tile][m % kSide] |= part.bits;
          if (Index& last = products_[part.tile][kSide]; last != m + 1) {
            last = m + 1;
            add(part.tile, uint32_t{1} << (m % kSide));
          }
        }
      }
    });
  }

  // Puts the products of one micro tile of A in the log, a micro tile of B at a time.
  void Log(Index micro_m, LoggedPair& pair) {
    b_tiles_.Drain([&](Index micro_n, uint32_t rows) {
      for (; rows != 0; rows &= rows - 1) {
        const auto row = static_cast<Index>(std::countr_zero(rows));
        const uint32_t bits = std::exchange(products_[micro_n][row], 0);
        uint32_t& held = log_[Count{micro_m * kSide + row} << 32 | micro_n];
        logged_ += CountBits(bits & ~held);
        held |= bits;
      }
      products_[micro_n][kSide] = 0;
      if (logged_ <= log_outputs_) return;
      pair.flushed += logged_;
      Empty();
    });
  }

  void Empty() {
    log_.clear();
    logged_ = 0;
  }

  const Pattern& a_by_k_;
  const Pattern& b_by_k_;
  Count log_outputs_;
  SlabSums<uint32_t> a_rows_;  // By m, a bit for each k.
  SlabSums<uint32_t>
      b_tiles_;  // By micro tile along n, a bit for each row that it has products in.
  std::array<std::vector<MicroRow>, kSide> b_rows_;
  std::array<Count, kSide> b_nonzeros_{};
  // By micro tile along n: the products of each row, and then the last m to add any, + 1.
  std::vector<std::array<uint32_t, kSide + 1>> products_;
  absl::flat_hash_map<Count, uint32_t> log_;  // By row of a micro tile.
  Count logged_ = 0;
};

// The bytes of one row of Z's micro tiles. Each thread needs its own.
class MicroRowsOfZ {
 public:
  explicit MicroRowsOfZ(const OutputCounter& counter)
      : workload_(counter.workload()),
        reach_(counter),
        last_row_(CeilDiv(workload_.n(), kSide), kMaxIndex) {}

  Count BytesOf(Index micro_m) {
    Count bytes = 0;
    const Span rows = MicroSpan(micro_m, workload_.m());
    for (Index m = rows.begin; m < rows.end; ++m) {
      reach_.Add(
          workload_.a().Row(m), {0, workload_.n()}, [](Index n) { return n / kSide; },
          [&](Index micro_n, Count outputs) {
            const Index last = std::exchange(last_row_[micro_n], m);
            bytes +=
                Growth::BytesOf(last < rows.begin || last > m ? 1 : 0, last != m ? 1 : 0, outputs);
          });
      reach_.Clear();
    }
    return bytes;
  }

 private:
  const Workload& workload_;
  RowReach reach_;
  std::vector<Index> last_row_;
};

}  // namespace

LogTrace CountLogs(const OutputCounter& counter, const TilingTrace& tiles) {
  const Workload& workload = counter.workload();
  const Grown& grown = *tiles.grown();
  const Pattern& a_by_k = workload.a_by_k();
  const Pattern& b_by_k = workload.b_by_k();
  // Made here, since a thread that holds its counter must not start parallel work.
  if (!workload.b().dense()) counter.Words();
  PerThread<LogCounter> counters;
  const auto local = [&]() -> LogCounter& {
    return counters.Local(a_by_k, b_by_k, grown.growth.log_outputs);
  };

  const TileSet& pairs = tiles.a->glb.tiles;
  std::vector<LoggedPair> logged(pairs.size());
  std::atomic<Count> b_bytes = 0;
  std::atomic<Count> z_bytes = 0;
  ParallelFor(pairs.size(), [&](size_t i) {
    const Index slab = pairs.grid.indices()[i];
    const Box box = *BoxOfTile(tiles.a->cut, tiles.a->rows, true, static_cast<Index>(i), slab);
    logged[i] = local().Run((*grown.stays)[slab], box.rows);
  });
  ParallelFor(grown.stays->size(),
              [&](size_t i) { b_bytes += local().BytesOfB((*grown.stays)[i]); });
  PerThread<MicroRowsOfZ> z;
  ParallelFor(CeilDiv(workload.m(), kSide), [&](size_t micro_m) {
    z_bytes += z.Local(counter).BytesOf(static_cast<Index>(micro_m));
  });
  LogTrace logs;
  logs.b_bytes = b_bytes;
  logs.z_bytes = z_bytes;
  logs.pairs = std::move(logged);
  return logs;
}

}  // namespace tailors::internal::drt
