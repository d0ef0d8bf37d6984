// Pairs masks with weights where their names do not follow from each other. Pruning tools call a
// mask "fc.__weight_mma_mask", "fc.sparse_pruning_mask" or "masks.fc.weight", so a mask is matched
// by its module and its shape.
#ifndef TAILORS_IO_CHECKPOINT_MASKS_H_
#define TAILORS_IO_CHECKPOINT_MASKS_H_

#include <vector>

#include "tailors/io/checkpoint/companions.h"

namespace tailors::internal {

// Gives each of `layers` that is itself a mask to the weights of its module and shape, and adds it
// to `claimed`. Then refuses what would be read unpruned: weights that are named as before pruning
// and have no mask, and a mask that could belong to any of several layers.
void PairMasksByModule(const TensorsByName& tensors, std::vector<TensorLayer>& layers,
                       std::set<std::string>& claimed);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_MASKS_H_
