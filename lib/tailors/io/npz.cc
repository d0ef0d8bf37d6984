#include "tailors/io/npz.h"

#include "tailors/io/fibers.h"
#include "tailors/io/npy.h"

namespace tailors::internal {
namespace {

class NpzReader {
 public:
  NpzReader(const std::map<std::string, std::string>& members, const ReadOptions& options)
      : members_(members), options_(options) {}

  absl::StatusOr<MatrixFile> Read() {
    TAILORS_ASSIGN_OR_RETURN(const NpyArray format_array, Array("format"));
    TAILORS_ASSIGN_OR_RETURN(const NpyArray shape, Integers("shape"));
    TAILORS_ASSIGN_OR_RETURN(data_, Array("data"));
    if (shape.size() != 2) return Failure("the array has ", shape.size(), " dimensions, not 2");
    rows_ = shape.Integer(0);
    cols_ = shape.Integer(1);
    TAILORS_RETURN_IF_ERROR(options_.CheckSize(rows_, cols_, data_.size()));

    const std::string format = format_array.Text();
    if (format == "csr" || format == "csc" || format == "bsr") {
      TAILORS_RETURN_IF_ERROR(ReadCompressed(format));
    } else if (format == "coo") {
      TAILORS_RETURN_IF_ERROR(ReadCoordinates());
    } else if (format == "dia") {
      TAILORS_RETURN_IF_ERROR(ReadDiagonals());
    } else {
      return Failure("unknown sparse format ", Quoted(format));
    }
    return MatrixFile(Matrix::FromEntries(static_cast<Index>(rows_), static_cast<Index>(cols_),
                                          std::move(entries_)),
                      "npz");
  }

 private:
  absl::StatusOr<NpyArray> Array(const std::string& name) const {
    const auto member = members_.find(name);
    if (member == members_.end()) {
      return Failure("there is no ", name, ".npy; write the file with scipy.sparse.save_npz");
    }
    absl::StatusOr<NpyArray> array = NpyArray::Parse(member->second);
    if (!array.ok()) return At(name + ".npy", array.status());
    return array;
  }

  absl::StatusOr<NpyArray> Integers(const std::string& name) const {
    absl::StatusOr<NpyArray> array = Array(name);
    if (array.ok() && !array->is_integer()) return Failure(name, ".npy does not hold integers");
    return array;
  }

  void Add(Count row, Count col, Count position) {
    if (options_.keep_zeros || !data_.IsZero(position)) {
      entries_.push_back({static_cast<Index>(row), static_cast<Index>(col)});
    }
  }

  // CSR and CSC are BSR with blocks of 1 × 1.
  absl::Status ReadCompressed(const std::string& format) {
    TAILORS_ASSIGN_OR_RETURN(const NpyArray pointers, Integers("indptr"));
    TAILORS_ASSIGN_OR_RETURN(const NpyArray indices, Integers("indices"));
    const bool blocked = format == "bsr";
    const std::vector<Count>& shape = data_.shape();
    if (shape.size() != (blocked ? 3U : 1U) || shape[0] != indices.size()) {
      return Failure("data.npy and indices.npy hold different numbers of entries");
    }
    const Count height = blocked ? shape[1] : 1;
    const Count width = blocked ? shape[2] : 1;
    if (height == 0 || width == 0 || rows_ % height != 0 || cols_ % width != 0) {
      return Failure("the blocks do not divide the matrix");
    }
    return VisitFibers({.rows = rows_ / height,
                        .cols = cols_ / width,
                        .by_columns = format == "csc",
                        .pointers = pointers.size(),
                        .entries = indices.size(),
                        .pointer = [&](Count i) { return pointers.Integer(i); },
                        .index = [&](Count i) { return indices.Integer(i); }},
                       [&](Entry block, Count position) {
                         for (Count i = 0; i < height * width; ++i) {
                           Add(block.row * height + i / width, block.col * width + i % width,
                               position * height * width + i);
                         }
                       });
  }

  absl::Status ReadCoordinates() {
    // Newer SciPy may stack rows and columns in one array.
    const bool stacked = members_.contains("coords");
    TAILORS_ASSIGN_OR_RETURN(const NpyArray rows, Integers(stacked ? "coords" : "row"));
    TAILORS_ASSIGN_OR_RETURN(const NpyArray cols, Integers(stacked ? "coords" : "col"));
    const Count first_col = stacked ? data_.size() : 0;
    if (rows.size() != first_col + data_.size() || cols.size() != rows.size()) {
      return Failure("the coordinates and data.npy hold different numbers of entries");
    }
    for (Count i = 0; i < data_.size(); ++i) {
      const Count row = rows.Integer(i);
      const Count col = cols.Integer(first_col + i);
      if (row >= rows_ || col >= cols_)
        return Failure("the index of entry ", i, " is out of range");
      Add(row, col, i);
    }
    return absl::OkStatus();
  }

  absl::Status ReadDiagonals() {
    TAILORS_ASSIGN_OR_RETURN(const NpyArray offsets, Integers("offsets"));
    if (data_.shape().size() != 2 || data_.shape()[0] != offsets.size()) {
      return Failure("data.npy and offsets.npy hold different numbers of diagonals");
    }
    const Count length = data_.shape()[1];
    for (Count i = 0; i < data_.size(); ++i) {
      const Count col = i % length;
      const Count row = col - offsets.Integer(i / length);
      if (row < rows_ && col < cols_) Add(row, col, i);
    }
    return absl::OkStatus();
  }

  const std::map<std::string, std::string>& members_;
  const ReadOptions& options_;
  NpyArray data_;
  Count rows_ = 0;
  Count cols_ = 0;
  Buffer<Entry> entries_;
};

}  // namespace

absl::StatusOr<MatrixFile> ReadNpz(const std::map<std::string, std::string>& members,
                                   const ReadOptions& options) {
  return NpzReader(members, options).Read();
}

}  // namespace tailors::internal
