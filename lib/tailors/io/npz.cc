#include "tailors/io/npz.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/fibers.h"
#include "tailors/io/npy_matrix.h"

namespace tailors::internal {
namespace {

class NpzReader {
 public:
  // The arrays' names begin with `prefix`.
  NpzReader(const std::map<std::string, std::string>& members, std::string prefix,
            const ReadOptions& options)
      : members_(members), prefix_(std::move(prefix)), options_(options) {}

  absl::StatusOr<MatrixFile> Read() {
    TAILORS_ASSIGN_OR_RETURN(const NpyArray shape, Integers("shape"));
    TAILORS_ASSIGN_OR_RETURN(data_, Array("data"));
    if (shape.size() != 2) return Failure("the array has ", shape.size(), " dimensions, not 2");
    rows_ = shape.Integer(0);
    cols_ = shape.Integer(1);
    TAILORS_RETURN_IF_ERROR(options_.CheckSize(rows_, cols_, data_.size()));

    std::vector<std::string> warnings;
    TAILORS_ASSIGN_OR_RETURN(const std::string format, StorageFormat(warnings));
    if (format == "csr" || format == "csc" || format == "bsr") {
      TAILORS_RETURN_IF_ERROR(ReadCompressed(format));
    } else if (format == "coo") {
      TAILORS_RETURN_IF_ERROR(ReadCoordinates());
    } else if (format == "dia") {
      TAILORS_RETURN_IF_ERROR(ReadDiagonals());
    } else {
      return Failure("unknown sparse format ", Quoted(format));
    }
    MatrixFile file(Matrix::FromEntries(static_cast<Index>(rows_), static_cast<Index>(cols_),
                                        std::move(entries_)),
                    "npz");
    if (!warnings.empty() && file.matrix.ByRows() != file.matrix.ByColumns())
      file.warnings = warnings;
    return file;
  }

 private:
  bool Has(const char* name) const { return members_.contains(prefix_ + name); }

  // save_npz records it. Arrays that were saved by hand must show it.
  absl::StatusOr<std::string> StorageFormat(std::vector<std::string>& warnings) const {
    if (Has("format")) {
      TAILORS_ASSIGN_OR_RETURN(const NpyArray format, Array("format"));
      return format.Text();
    }
    if (!Has("indptr")) return Has("offsets") ? "dia" : "coo";
    TAILORS_ASSIGN_OR_RETURN(const NpyArray pointers, Integers("indptr"));
    if (data_.shape().size() == 3) return "bsr";
    // The graph benchmarks that use the prefix "adj" are all CSR.
    if (rows_ == cols_ && !absl::StartsWith(prefix_, "adj")) {
      warnings.emplace_back(
          "the arrays were taken for CSR; if they are CSC, this is the transpose. "
          "scipy.sparse.save_npz records which");
    }
    return pointers.size() == rows_ + 1 ? "csr" : "csc";
  }

  absl::StatusOr<NpyArray> Array(const std::string& suffix) const {
    const std::string name = prefix_ + suffix;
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
    const bool stacked = Has("coords");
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
  std::string prefix_;
  const ReadOptions& options_;
  NpyArray data_;
  Count rows_ = 0;
  Count cols_ = 0;
  Buffer<Entry> entries_;
};

// "adj" for the prefixes "adj_" and "adj.".
std::string NameOfPrefix(absl::string_view prefix) {
  return std::string(prefix.substr(0, prefix.find_last_not_of("_./-") + 1));
}

}  // namespace

absl::StatusOr<MatrixFile> ReadNpz(const std::map<std::string, std::string>& members,
                                   const ReadOptions& options) {
  std::vector<Candidate> candidates;
  std::vector<std::string> keys;  // A sparse matrix's prefix, or a dense one's name.
  for (const auto& [name, bytes] : members) {
    absl::string_view prefix = name;
    const auto ends = [&](const char* suffix) { return absl::ConsumeSuffix(&prefix, suffix); };
    if (ends("indptr") || ends("row") || ends("coords") || ends("offsets")) {
      if (!prefix.empty() && !members.contains(absl::StrCat(prefix, "shape"))) continue;
      if (std::count(keys.begin(), keys.end(), prefix) != 0) continue;
      candidates.push_back({NameOfPrefix(prefix), /*sparse=*/true});
      keys.emplace_back(prefix);
    } else if (const absl::StatusOr<NpyArray> array = NpyArray::Parse(bytes);
               array.ok() && array->shape().size() == 2) {
      candidates.push_back({name});
      keys.push_back(name);
    }
  }
  if (candidates.empty()) return NpzReader(members, "", options).Read();  // Says what is missing.

  // Graph benchmarks keep the vertices' features beside the graph.
  std::string wanted = options.member;
  for (const char* usual : {"adj", "adj_matrix", "edge_index"}) {
    if (wanted.empty() && std::ranges::count(candidates, usual, &Candidate::name) != 0)
      wanted = usual;
  }
  TAILORS_ASSIGN_OR_RETURN(
      const size_t chosen,
      ChooseVariable(candidates, std::string(absl::StripSuffix(wanted, ".npy")),
                     "the NumPy archive"));
  const std::string& key = keys[chosen];
  absl::StatusOr<MatrixFile> file =
      candidates[chosen].sparse
          ? NpzReader(members, key, options).Read()
          : MatrixOfNpy(NpyArray::Parse(members.at(key)).value(), key, options);
  if (file.ok()) file->origin.member = candidates[chosen].name;
  return file;
}

}  // namespace tailors::internal
