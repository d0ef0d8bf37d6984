#ifndef TAILORS_MODEL_ARCHITECTURE_H_
#define TAILORS_MODEL_ARCHITECTURE_H_

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

enum class Idiom { kTailor, kBuffet };

// What happens to a moving tile that does not fit.
enum class Moving {
  kPieces,  // It passes through once, in pieces; the stationary tile is scanned for each.
  kRescan,  // It is scanned again for each row group of the stationary tile.
};

enum class Intersection { kIdeal, kSkipAhead };

// Under skip-ahead, the span within which DRAM transfers and compute overlap.
enum class Schedule { kTilePair, kWholeRun };

enum class Accounting {
  kFull,
  kOperands,  // Time is operand traffic from DRAM; energy is that of filling the buffers.
};

// Picojoules per action, at 65 nm. docs/model.md names the source of each.
struct EnergyTable {
  static constexpr Count kDramWordBytes = 8;
  static constexpr Count kGlbWordBytes = 64;
  static constexpr Count kPeWordBytes = 8;

  double dram_read = 1280;  // 20 pJ a bit: Horowitz, ISSCC 2014.
  double dram_write = 1280;
  double glb_read = 5334;  // CACTI: 30 MiB, 4 banks.
  double glb_write = 5299;
  double pe_read = 52.9;  // CACTI: 128 KiB, 32 banks.
  double pe_write = 54.5;
  double multiply = 141;  // Accelergy's Aladdin tables, scaled by Stillmaker and Baas, 2017.
  double add = 54.3;
  double compare = 0.037;
};

// The accelerator. The defaults are the `extensor` preset.
struct Architecture {
  Capacities capacities;
  Count glb_fifo = 1024;  // Nonzeros.
  Count pe_fifo = 64;
  Idiom buffer = Idiom::kTailor;
  Moving moving = Moving::kPieces;

  Count pes = 128;
  double clock_ghz = 1;
  double dram_bytes_per_cycle = 68.25;
  double glb_bytes_per_cycle = 2048;
  double dram_latency_cycles = 80;  // Round trips; assumed.
  double glb_latency_cycles = 20;
  bool glb_multicast = false;

  Intersection intersection = Intersection::kIdeal;
  Schedule schedule = Schedule::kTilePair;
  Accounting accounting = Accounting::kFull;
  EnergyTable energy;
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_ARCHITECTURE_H_
