// Counts the traffic of DRT's published simulator, by running the symbolic product of each pair of
// tiles through a log of partial outputs (see published_drt.h).
//
// A row of a micro tile has 32 columns, so it is held as one 32-bit mask. A row of A times a row of
// B's micro tiles is then an OR of masks, and the log is a hash map from a row of a micro tile of Z
// to its mask. Each pair starts with an empty log, so the pairs are counted in parallel.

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

// The nonzeros of one row of B in one micro tile: that tile's place along n, and a bit for each
// column.
struct MicroRow {
  Index tile = 0;
  uint32_t bits = 0;
  uint32_t nonzeros = 0;
};

// Extends `part` by the work of `next`, which follows it.
void Append(const PairPart& next, PairPart& part) {
  if (next.longest >= part.longest) {
    part.longest = next.longest;
    part.before_longest = part.products + next.before_longest;
  }
  for (const auto field :
       {&PairPart::ks, &PairPart::a_bytes, &PairPart::multiplies, &PairPart::flushed,
        &PairPart::met_bytes, &PairPart::received_bytes, &PairPart::products})
    part.*field += next.*field;
}

// Fills in `pair` from the counts of each slab of micro tiles. Neighbouring slabs are joined, so
// that the pair keeps at most kMostParts parts.
void SumUp(std::span<const PairPart> by_k, LoggedPair& pair) {
  constexpr size_t kMostParts = 12;
  pair.parts.resize(std::min(kMostParts, by_k.size()));
  PairPart all;
  for (size_t i = 0; i < by_k.size(); ++i) {
    Append(by_k[i], pair.parts[i * pair.parts.size() / by_k.size()]);
    Append(by_k[i], all);
  }
  pair.a_bytes = all.a_bytes;
  pair.multiplies = all.multiplies;
  pair.flushed = all.flushed;
  pair.met_bytes = all.met_bytes;
  pair.received_bytes = all.received_bytes;
}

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

  // Counts the pair of `stay`'s tile of B and the tile of A that spans `rows`.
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
        if (!b) by_k_.push_back({.ks = 1, .met_bytes = b.emplace(LoadB(micro_k, stay.n)).bytes});
        PairPart& part = by_k_.back();
        if (micro_m != m / kSide) {
          Log(std::exchange(micro_m, m / kSide), part);
          part.a_bytes += Growth::BytesOf(1, 0, 0);
          part.received_bytes += b->bytes;
          pair.received_nonzeros += b->nonzeros;
        }
        part.a_bytes += Growth::BytesOf(0, 1, CountBits(k_bits));
        Multiply(m, k_bits);
      });
      if (b) Log(micro_m, by_k_.back());
    }
    SumUp(by_k_, pair);
    by_k_.clear();
    if (stay.k.end < a_by_k_.rows()) pair.left_over = logged_;
    Empty();
    return pair;
  }

 private:
  struct RowOfB {
    Count bytes = 0;
    Count nonzeros = 0;
  };

  // The product of two micro tiles.
  struct Product {
    uint32_t multiplies = 0;
    std::array<uint32_t, kSide> rows{};  // For each row, a mask of its outputs.
  };

  // Loads one row of B's micro tiles into `b_rows_`, and returns its size.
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
          ++parts.back().nonzeros;
        }
        for (const MicroRow part : parts) add(part.tile, 1U);
        row.nonzeros += ns.size();
      }
    });
    b_tiles_.Drain(
        [&](Index /*tile*/, uint32_t rows) { row.bytes += Growth::BytesOf(1, rows, 0); });
    row.bytes += Growth::BytesOf(0, 0, row.nonzeros);
    return row;
  }

  // Adds to `products_` the outputs of row `m` of a micro tile of A, whose nonzeros are `k_bits`.
  void Multiply(Index m, uint32_t k_bits) {
    b_tiles_.Add([&](auto add) {
      for (; k_bits != 0; k_bits &= k_bits - 1) {
        const auto k = static_cast<size_t>(std::countr_zero(k_bits));
        for (const MicroRow part : b_rows_[k]) {
          Product& product = products_[part.tile];
          product.multiplies += part.nonzeros;
          if (product.rows[m % kSide] == 0) add(part.tile, uint32_t{1} << (m % kSide));
          product.rows[m % kSide] |= part.bits;
        }
      }
    });
  }

  // Moves the products of one micro tile of A into the log, for one micro tile of B at a time.
  // After each, the log is flushed if it is over its room.
  void Log(Index micro_m, PairPart& part) {
    b_tiles_.Drain([&](Index micro_n, uint32_t rows) {
      for (; rows != 0; rows &= rows - 1) {
        const auto row = static_cast<Index>(std::countr_zero(rows));
        const uint32_t bits = std::exchange(products_[micro_n].rows[row], 0);
        uint32_t& held = log_[Count{micro_m * kSide + row} << 32 | micro_n];
        logged_ += CountBits(bits & ~held);
        held |= bits;
      }
      const Count multiplies = std::exchange(products_[micro_n].multiplies, 0);
      Append({.multiplies = multiplies, .products = 1, .longest = multiplies}, part);
      if (logged_ <= log_outputs_) return;
      part.flushed += logged_;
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
  SlabSums<uint32_t> a_rows_;  // For each row m of A, a bit for each k of the micro tile.
  // For each micro tile along n, a bit for each row that has products in it. LoadB() also uses it
  // to count the nonempty rows of B's micro tiles.
  SlabSums<uint32_t> b_tiles_;
  // The 32 rows of B that LoadB() loaded last.
  std::array<std::vector<MicroRow>, kSide> b_rows_;
  std::vector<Product> products_;  // For each micro tile along n.
  std::vector<PairPart> by_k_;
  // The outputs in the log, as a mask for each (m, micro tile along n), and their number.
  absl::flat_hash_map<Count, uint32_t> log_;
  Count logged_ = 0;
};

// Counts the bytes of Z, one row of micro tiles at a time. Each thread needs its own.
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
  std::vector<Index> last_row_;  // For each micro tile along n, the last m with an output in it.
};

}  // namespace

LogTrace CountLogs(const OutputCounter& counter, const TilingTrace& tiles) {
  const Workload& workload = counter.workload();
  const Grown& grown = *tiles.grown();
  const Pattern& a_by_k = workload.a_by_k();
  const Pattern& b_by_k = workload.b_by_k();
  // Builds B's bitmaps before the parallel loops. Building them is parallel work itself, which a
  // thread must not start while it is using its per-thread state.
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
