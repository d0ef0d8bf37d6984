#include "tailors/io/sparse_arrays.h"

#include "tailors/base/job.h"
#include "tailors/io/copy_fibers.h"
#include "tailors/io/fibers.h"

namespace tailors::internal {
namespace {

class SparseReader {
 public:
  SparseReader(const SparseArrays& arrays, const ReadOptions& options)
      : arrays_(arrays), options_(options), rows_(arrays.rows), cols_(arrays.cols) {}

  absl::StatusOr<Matrix> Read() {
    TAILORS_ASSIGN_OR_RETURN(data_, arrays_.array("data"));
    TAILORS_RETURN_IF_ERROR(options_.CheckSize(rows_, cols_, data_.size()));
    const std::string& format = arrays_.format;
    if (format == "csr" || format == "csc" || format == "bsr") return ReadCompressed();
    if (format == "coo") return ReadCoordinates();
    if (format == "dia") return ReadDiagonals();
    return Failure("unknown sparse format ", Quoted(format));
  }

 private:
  absl::StatusOr<NpyArray> Integers(const std::string& name) const {
    absl::StatusOr<NpyArray> array = arrays_.array(name);
    if (array.ok() && !array->is_integer())
      return Failure(name, arrays_.suffix, " does not hold integers");
    return array;
  }

  void Add(Count row, Count col, Count position) {
    if (position % 4096 == 0) StopIfAsked();
    if (options_.keep_zeros || !data_.IsZero(position)) {
      entries_.push_back({static_cast<Index>(row), static_cast<Index>(col)});
    }
  }

  // The matrix of all that Add() was given.
  Matrix TakeEntries() {
    return Matrix::FromEntries(static_cast<Index>(rows_), static_cast<Index>(cols_),
                               std::move(entries_));
  }

  // CSR and CSC are BSR with blocks of 1 × 1.
  absl::StatusOr<Matrix> ReadCompressed() {
    const std::string& format = arrays_.format;
    TAILORS_ASSIGN_OR_RETURN(const NpyArray pointers, Integers("indptr"));
    TAILORS_ASSIGN_OR_RETURN(const NpyArray indices, Integers("indices"));
    const bool blocked = format == "bsr";
    const std::vector<Count>& shape = data_.shape();
    if (shape.size() != (blocked ? 3U : 1U) || shape[0] != indices.size()) {
      return Failure("data", arrays_.suffix, " and indices", arrays_.suffix,
                     " hold different numbers of entries");
    }
    if (!blocked && (options_.keep_zeros || !data_.HasZero())) {
      const bool by_rows = format == "csr";
      if (std::optional<Pattern> pattern =
              CopyFibers(pointers, indices, by_rows ? rows_ : cols_, by_rows ? cols_ : rows_)) {
        const Matrix stored(*std::move(pattern));
        return by_rows ? stored : stored.Transposed();
      }
    }
    const Count height = blocked ? shape[1] : 1;
    const Count width = blocked ? shape[2] : 1;
    if (height == 0 || width == 0 || rows_ % height != 0 || cols_ % width != 0) {
      return Failure("the blocks do not divide the matrix");
    }
    const auto add_block = [&](Entry block, Count position) {
      for (Count i = 0; i < height * width; ++i) {
        Add(block.row * height + i / width, block.col * width + i % width,
            position * height * width + i);
      }
    };
    TAILORS_RETURN_IF_ERROR(VisitFibers({.rows = rows_ / height,
                                         .cols = cols_ / width,
                                         .by_columns = format == "csc",
                                         .pointers = pointers.size(),
                                         .entries = indices.size(),
                                         .pointer = [&](Count i) { return pointers.Integer(i); },
                                         .index = [&](Count i) { return indices.Integer(i); }},
                                        add_block));
    return TakeEntries();
  }

  absl::StatusOr<Matrix> ReadCoordinates() {
    const bool stacked = arrays_.stacked;
    TAILORS_ASSIGN_OR_RETURN(const NpyArray rows, Integers(stacked ? "coords" : "row"));
    TAILORS_ASSIGN_OR_RETURN(const NpyArray cols, Integers(stacked ? "coords" : "col"));
    const Count first_col = stacked ? data_.size() : 0;
    if (rows.size() != first_col + data_.size() || cols.size() != rows.size()) {
      return Failure("the coordinates and data", arrays_.suffix,
                     " hold different numbers of entries");
    }
    for (Count i = 0; i < data_.size(); ++i) {
      const Count row = rows.Integer(i);
      const Count col = cols.Integer(first_col + i);
      if (row >= rows_ || col >= cols_)
        return Failure("the index of entry ", i, " is out of range");
      Add(row, col, i);
    }
    return TakeEntries();
  }

  absl::StatusOr<Matrix> ReadDiagonals() {
    TAILORS_ASSIGN_OR_RETURN(const NpyArray offsets, Integers("offsets"));
    if (data_.shape().size() != 2 || data_.shape()[0] != offsets.size()) {
      return Failure("data", arrays_.suffix, " and offsets", arrays_.suffix,
                     " hold different numbers of diagonals");
    }
    const Count length = data_.shape()[1];
    for (Count i = 0; i < data_.size(); ++i) {
      const Count col = i % length;
      const Count row = col - offsets.Integer(i / length);
      if (row < rows_ && col < cols_) Add(row, col, i);
    }
    return TakeEntries();
  }

  const SparseArrays& arrays_;
  const ReadOptions& options_;
  Count rows_;
  Count cols_;
  NpyArray data_;
  Buffer<Entry> entries_;
};

}  // namespace

absl::StatusOr<Matrix> MatrixOfSparseArrays(const SparseArrays& arrays,
                                            const ReadOptions& options) {
  return SparseReader(arrays, options).Read();
}

}  // namespace tailors::internal
