#ifndef TAILORS_SIMULATOR_GROWN_STAYS_H_
#define TAILORS_SIMULATOR_GROWN_STAYS_H_

#include <map>
#include <vector>

#include "tailors/simulator/values.h"
#include "tailors/tiling/layout.h"

namespace tailors::internal {

// Elements by the k of their micro tile, and then by its row.
using MicroTiles = std::map<Index, std::map<Index, Operand>>;
MicroTiles MicroTilesOf(const Operand& elements);

// What DRT's published simulator stores one micro tile in. `row` tells its rows apart.
Count BytesOfMicroTile(const Operand& tile, Index Element::*row);

// A GLB tile of B and the tiles of A that pass it. Each is in row-major order.
struct SimulatedStay {
  Count panel = 0;
  bool reaches_the_last_k = false;
  Operand b;
  std::vector<Operand> a;
};

// The simulators' own growing of tiles, by the rules of tiling/grown.h. It shares no code with
// that.
std::vector<SimulatedStay> GrowStays(const Operand& a, const Operand& b, Extents whole,
                                     const Growth& growth);

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_GROWN_STAYS_H_
