// How many bytes A, B and Z take. Every count of bytes in the model, the simulators and the reports
// comes from StorageOf(). It lies in config/ because the buffers' capacities follow from it.
#ifndef TAILORS_CONFIG_STORAGE_H_
#define TAILORS_CONFIG_STORAGE_H_

#include "tailors/config/architecture.h"

namespace tailors::internal {

// Whether a format has a pointer for every row, empty or not. Otherwise it lists the nonempty rows
// with their coordinates.
constexpr bool PointsToEveryRow(RowStorage format) {
  switch (format) {
    case RowStorage::kFibers:
      return false;
    case RowStorage::kCsr:
      return true;
  }
  return false;
}

// The widths of the two fields that every format is made of.
struct Widths {
  Count value_bytes = 8;
  Count index_bytes = 4;  // A coordinate, or a pointer.
};

// How one operand, A or B, is stored.
struct OperandStorage : Widths {
  // A value and its coordinate. Buffers are sized by this.
  constexpr Count nonzero_bytes() const { return value_bytes + index_bytes; }
  // A fiber's coordinate and its pointer. CSR has pointers for all rows instead: see OfTile().
  constexpr Count fiber_bytes() const { return PointsToEveryRow(format) ? 0 : 2 * index_bytes; }

  // The bytes of so many nonzeros in so many fibers. Each nonempty row of a tile counts as a fiber,
  // and so does the tile itself.
  double Of(Count nonzeros, Count fibers) const {
    return static_cast<double>(nonzeros) * static_cast<double>(nonzero_bytes()) +
           static_cast<double>(fibers) * static_cast<double>(fiber_bytes());
  }

  // The bytes of fetching `fills` nonzeros from a tile, if each brings an equal share of the bytes
  // of the tile's fibers.
  double OfFills(double fills, Count occupancy, Count fibers) const {
    return fills * Of(occupancy, fibers) / static_cast<double>(occupancy);
  }

  // The bytes of one tile that spans `extent` rows, of which `nonempty_rows` hold its nonzeros.
  double OfTile(Count nonzeros, Count nonempty_rows, Index extent) const {
    const Count pointers = PointsToEveryRow(format) ? extent * index_bytes : 0;
    return Of(nonzeros, nonempty_rows + 1) + static_cast<double>(pointers);
  }

  RowStorage format = RowStorage::kFibers;
};

// How Z and its partial outputs are stored.
struct OutputStorage : Widths {
  // The bytes of an output in the GLB. Outputs arrive there in any order, so each has both its
  // coordinates.
  constexpr Count buffered_bytes() const { return value_bytes + 2 * index_bytes; }
  // The bytes of an output in DRAM.
  constexpr Count output_bytes() const {
    return PointsToEveryRow(format) ? value_bytes + index_bytes : buffered_bytes();
  }

  double OfOutputs(Count outputs) const {
    return static_cast<double>(outputs) * static_cast<double>(output_bytes());
  }

  // A partial output that spills is written to DRAM, and read back.
  double OfSpills(Count outputs) const { return 2 * OfOutputs(outputs); }

  // The DRAM bytes of writing so many finished outputs, and of so many spills.
  double OfOutputsAndSpills(Count outputs, Count spilled) const {
    return OfOutputs(outputs) + OfSpills(spilled);
  }

  // The bytes of the whole of Z, which has so many `rows`.
  double OfZ(Count outputs, Index rows) const {
    const Count pointers = PointsToEveryRow(format) ? rows * index_bytes : 0;
    return OfOutputs(outputs) + static_cast<double>(pointers);
  }

  RowStorage format = RowStorage::kFibers;
};

struct StorageFormats {
  // The room that so many nonzeros of each operand take in a buffer.
  Count BufferBytes(Count nonzeros_of_a, Count nonzeros_of_b) const {
    return nonzeros_of_a * a.nonzero_bytes() + nonzeros_of_b * b.nonzero_bytes();
  }

  OperandStorage a;
  OperandStorage b;
  OutputStorage z;
};

inline StorageFormats StorageOf(const Architecture& machine) {
  return {{{}, machine.storage}, {{}, machine.storage}, {{}, machine.storage}};
}

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_STORAGE_H_
