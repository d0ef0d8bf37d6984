#ifndef TAILORS_SIMULATOR_GROWN_STAYS_H_
#define TAILORS_SIMULATOR_GROWN_STAYS_H_

#include <map>
#include <vector>

#include "tailors/simulator/values.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal {

// An operand's elements grouped into micro tiles, which are indexed by their place along k and then
// by their place along the operand's rows (m for A, n for B).
using MicroTiles = std::map<Index, std::map<Index, Operand>>;
MicroTiles MicroTilesOf(const Operand& elements);

// The bytes of one micro tile in DRT's published simulator. `row` is the coordinate that the tile
// is stored by: Element::row for A and Z, and Element::k for B.
Count BytesOfMicroTile(const Operand& tile, Index Element::*row);

// A GLB tile of B and the tiles of A that pass it. Each is in row-major order.
struct SimulatedStay {
  Count panel = 0;
  bool reaches_the_last_k = false;
  Operand b;
  std::vector<Operand> a;
  Span k{};  // A panel's tiles cover all of K: each ends where the next has its first nonzeros.
};

// Grows DRT's tiles for the simulators, by the rules of tiling/grown.h. It shares no code with
// GrowTiles(), so that each checks the other.
std::vector<SimulatedStay> GrowStays(const Operand& a, const Operand& b, Extents whole,
                                     const Growth& growth);

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_GROWN_STAYS_H_
