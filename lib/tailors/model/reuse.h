#ifndef TAILORS_MODEL_REUSE_H_
#define TAILORS_MODEL_REUSE_H_

#include "tailors/model/architecture.h"
#include "tailors/trace/operand_trace.h"

namespace tailors::internal {

inline constexpr Count kNonzeroBytes = 12;
inline constexpr Count kFiberBytes = 8;

inline double OperandBytes(Count nonzeros, Count fibers) {
  return static_cast<double>(nonzeros) * kNonzeroBytes + static_cast<double>(fibers) * kFiberBytes;
}

// One operand's buffer at one level. Sizes are in nonzeros.
struct BufferSpec {
  BufferSpec(Idiom buffer_idiom, Count buffer_capacity, Count wanted_fifo)
      : idiom(buffer_idiom),
        capacity(buffer_capacity),
        fifo(idiom == Idiom::kTailor ? std::min(wanted_fifo, capacity / 2) : 0) {}

  // How much of a tile stays from one scan to the next.
  Count Resident(Count occupancy) const {
    if (occupancy <= capacity) return occupancy;
    return idiom == Idiom::kTailor ? capacity - fifo : 0;
  }

  // The nonzeros that a tile takes from the parent over `stays` stays with `scans` scans in all.
  Count Fills(Count occupancy, Count stays, Count scans) const {
    return stays * Resident(occupancy) + scans * (occupancy - Resident(occupancy));
  }

  Idiom idiom;
  Count capacity;
  Count fifo;
};

// The four buffers of an architecture.
struct Buffers {
  explicit Buffers(const Architecture& architecture);

  BufferSpec glb_a;
  BufferSpec glb_b;
  BufferSpec pe_a;
  BufferSpec pe_b;
};

// What one operand takes from the parent of one level.
struct Fetches {
  Count nonzeros = 0;
  double bytes = 0;
  Count refetched = 0;  // The part of `nonzeros` that an infinite buffer would save.
  double refetched_bytes = 0;
  Count streamed = 0;  // The part that passes through a Tailor's FIFO region.
  double rereads = 0;  // Nonzeros scanned again within a stay, whether held or refetched.
};

struct LevelFetches {
  Fetches stationary;
  Fetches moving;
};

// Replays one level of the loop nest. The cost follows the slabs and the nonempty tiles.
LevelFetches ReplayLevel(const LevelTrace& stationary, const BufferSpec& stationary_buffer,
                         const LevelTrace& moving, const BufferSpec& moving_buffer, Moving mode);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_REUSE_H_
