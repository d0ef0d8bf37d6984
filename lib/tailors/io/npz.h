#ifndef TAILORS_IO_NPZ_H_
#define TAILORS_IO_NPZ_H_

#include <map>
#include <string>

#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// The matrix that scipy.sparse.save_npz stored, in CSR, CSC, COO, BSR or DIA form; or such arrays
// under a prefix, as "adj_indptr"; or a two-dimensional array. `options.member` picks among
// several. `members` maps each array's name, without ".npy", to its bytes.
absl::StatusOr<MatrixFile> ReadNpz(const std::map<std::string, std::string>& members,
                                   const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_NPZ_H_
