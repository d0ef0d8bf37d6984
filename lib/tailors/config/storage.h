// How many bytes A, B and Z take. Every count of bytes in the model, the simulators and the reports
// comes from StorageOf(). It lies in config/ because the buffers' capacities follow from it.
// docs/storage.md has the same equations.
#ifndef TAILORS_CONFIG_STORAGE_H_
#define TAILORS_CONFIG_STORAGE_H_

#include "tailors/config/architecture.h"

namespace tailors::internal {

constexpr double BytesOfBits(Count bits) { return static_cast<double>(bits) / 8; }

// What some PE tiles span, zeros included, summed over the tiles. CSR pays for each row, and a
// bitmap for each position.
struct Frame {
  static constexpr Frame Of(Count rows, Count width) {
    return {static_cast<double>(rows), static_cast<double>(rows) * static_cast<double>(width)};
  }

  void operator+=(const Frame& more) {
    rows += more.rows;
    positions += more.positions;
  }

  double rows = 0;
  double positions = 0;
};

// How one operand, A or B, is stored.
struct OperandStorage {
  // A value, with the coordinates that go with it. Buffers are sized by this.
  constexpr Count nonzero_bits() const {
    if (format == RowStorage::kCoo) return value_bits + 2 * index_bits;
    return has_indices() ? value_bits + index_bits : value_bits;
  }
  constexpr double nonzero_bytes() const { return BytesOfBits(nonzero_bits()); }
  constexpr bool has_indices() const {
    return format != RowStorage::kBitmap && format != RowStorage::kDense;
  }

  // Whether a tile's bytes depend on its Frame. The dense format needs none: it is used only for an
  // operand without zeros, whose positions are its nonzeros.
  constexpr bool needs_frames() const {
    return format == RowStorage::kCsr || format == RowStorage::kBitmap;
  }

  // The bytes of so many nonzeros in so many fibers, in tiles that span `frame`. Each nonempty row
  // of a tile counts as a fiber, and so does the tile itself. A fiber has a coordinate and a
  // pointer.
  double Of(Count nonzeros, Count fibers, Frame frame = {}) const {
    const double own = static_cast<double>(nonzeros) * (nonzero_bytes() + micro_bytes);
    if (micro_bytes > 0 && lists_micro_rows()) return own;
    if (format == RowStorage::kFibers)
      return own + static_cast<double>(fibers) * BytesOfBits(2 * index_bits);
    if (format == RowStorage::kCsr) return own + frame.rows * BytesOfBits(index_bits);
    return format == RowStorage::kBitmap ? own + frame.positions / 8 : own;
  }

  // The bytes of fetching `fills` nonzeros from a tile, if each brings an equal share of the tile's
  // bytes.
  double OfFills(double fills, Count occupancy, Count fibers, Frame frame = {}) const {
    return fills * Of(occupancy, fibers, frame) / static_cast<double>(occupancy);
  }

  // The bytes of one tile, of which `nonempty_rows` hold the nonzeros.
  double OfTile(Count nonzeros, Count nonempty_rows, Frame frame) const {
    return Of(nonzeros, nonempty_rows + 1, frame);
  }

  // How many bits of a mask take the room of one nonzero in a buffer. It is 0 without a mask.
  constexpr Count mask_bits_per_nonzero() const {
    return format == RowStorage::kBitmap ? value_bits : 0;
  }

  // Whether each nonempty row of one of DRT's micro tiles has a coordinate and a pointer. They take
  // the place of what the format has for the rows of a PE tile.
  constexpr bool lists_micro_rows() const {
    return format == RowStorage::kFibers || format == RowStorage::kCsr;
  }

  friend auto operator<=>(const OperandStorage&, const OperandStorage&) = default;

  RowStorage format = RowStorage::kFibers;
  Count value_bits = 64;
  Count index_bits = 32;   // A coordinate, or a pointer.
  double micro_bytes = 0;  // For each nonzero, if the operand is stored in micro tiles.
};

// How Z and its partial outputs are stored.
struct OutputStorage {
  // A partial output in the GLB. Outputs arrive there in any order, so each has both its
  // coordinates, unless the rows of Z are known to be full.
  constexpr Count buffered_bits() const {
    return accumulator_bits + (has_full_rows ? 0 : 2 * index_bits);
  }
  // A partial output in DRAM, or in a sorted row that waits to be merged again.
  constexpr Count spilled_bits() const {
    return format == RowStorage::kCsr ? accumulator_bits + index_bits : buffered_bits();
  }
  // A finished output in DRAM.
  constexpr Count output_bits() const {
    const RowStorage like = format == RowStorage::kFibers ? RowStorage::kCoo : format;
    return OperandStorage{like, value_bits, index_bits}.nonzero_bits();
  }

  // The DRAM bytes that go with writing so many finished outputs.
  double OfOutputs(Count outputs) const {
    return static_cast<double>(outputs) * (BytesOfBits(output_bits()) + bytes_beside_each_output);
  }

  double OfPartials(Count outputs) const {
    return static_cast<double>(outputs) * BytesOfBits(spilled_bits());
  }

  // A partial output that spills is written to DRAM, and read back.
  double OfSpills(Count outputs) const { return 2 * OfPartials(outputs); }

  double OfOutputsAndSpills(Count outputs, Count spilled) const {
    return OfOutputs(outputs) + OfSpills(spilled);
  }

  // How many finished outputs take as long in DRAM as one spill does.
  double OutputsPerSpill() const { return OfSpills(1) / OfOutputs(1); }

  // The whole bytes of Z, which is `rows` by `cols`.
  double OfZ(Count outputs, Index rows, Index cols) const {
    const Frame frame = Frame::Of(rows, cols);
    if (format == RowStorage::kDense) return std::ceil(frame.positions * BytesOfBits(value_bits));
    // Z lists no fibers, and adds to its outputs just what a tile adds for its frame.
    return std::ceil(static_cast<double>(outputs) * BytesOfBits(output_bits()) +
                     OperandStorage{format, value_bits, index_bits}.Of(0, 0, frame));
  }

  // The bytes of Z that go with no output, such as CSR's pointers. They are written last.
  double AfterTheOutputs(Index rows, Index cols) const {
    const bool is_shared_out =
        bytes_beside_each_output > 0 || (format == RowStorage::kDense && has_full_rows);
    return is_shared_out ? 0 : OfZ(0, rows, cols);
  }

  RowStorage format = RowStorage::kFibers;
  Count value_bits = 64;
  Count index_bits = 32;
  Count accumulator_bits = 64;
  bool has_full_rows = false;           // Z is the product of a dense B, and has no coordinates.
  double bytes_beside_each_output = 0;  // Its equal share of Z's mask, or of Z's zeros.
};

struct StorageFormats {
  // The room that so many nonzeros of each operand take in a buffer.
  Count BufferBits(Count nonzeros_of_a, Count nonzeros_of_b) const {
    return nonzeros_of_a * a.nonzero_bits() + nonzeros_of_b * b.nonzero_bits();
  }
  Count BufferBytes(Count nonzeros_of_a, Count nonzeros_of_b) const {
    return CeilDiv(BufferBits(nonzeros_of_a, nonzeros_of_b), 8);
  }

  bool has_masks() const {
    return a.format == RowStorage::kBitmap || b.format == RowStorage::kBitmap;
  }

  OperandStorage a;
  OperandStorage b;
  OutputStorage z;
};

inline StorageFormats StorageOf(const Architecture& machine) {
  const auto of = [&](Role role) {
    return OperandStorage{machine.FormatOf(role), BitsOf(machine.widths.PrecisionOf(role)),
                          machine.widths.IndexBitsOf(role)};
  };
  OperandStorage a = of(Role::kA);
  OperandStorage b = of(Role::kB);
  const OperandStorage z = of(Role::kZ);
  if (machine.loading) {
    a.micro_bytes = machine.loading->micro_bytes_of_a;
    b.micro_bytes = machine.loading->micro_bytes_of_b;
  }
  return {a,
          b,
          {z.format, z.value_bits, z.index_bits, BitsOf(machine.widths.AccumulatorType()),
           b.format == RowStorage::kDense && !z.has_indices(),
           machine.loading ? machine.loading->z_bytes_beside_each_output : 0}};
}

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_STORAGE_H_
