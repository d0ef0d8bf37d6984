#ifndef TAILORS_IO_NPZ_H_
#define TAILORS_IO_NPZ_H_

#include <map>
#include <string>
#include <vector>

#include "tailors/io/checkpoint/checkpoint.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// The arrays of a .npz file, sorted into sparse matrices and the rest.
class NpzArrays {
 public:
  // `members` is as for ReadNpz(), and must outlive this. `names` are its keys, in the file's
  // order.
  NpzArrays(const std::map<std::string, std::string>& members,
            const std::vector<std::string>& names);

  std::vector<std::string> SparseMatrices() const;
  const Checkpoint& dense() const { return dense_; }
  absl::StatusOr<MatrixFile> Read(const ReadOptions& options) const;

 private:
  absl::StatusOr<MatrixFile> ReadDense(const std::string& wanted, const ReadOptions& options) const;

  const std::map<std::string, std::string>& members_;
  std::vector<std::string> prefixes_;  // Of the sparse matrices' arrays.
  Checkpoint dense_;
};

// The matrix that scipy.sparse.save_npz stored, in CSR, CSC, COO, BSR or DIA form; or such arrays
// under a prefix, as "adj_indptr"; or a layer among dense arrays. `options.member` picks among
// several. `members` maps each array's name, without ".npy", to its bytes.
absl::StatusOr<MatrixFile> ReadNpz(const std::map<std::string, std::string>& members,
                                   const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_NPZ_H_
