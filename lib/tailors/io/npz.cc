#include "tailors/io/npz.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/npy_matrix.h"
#include "tailors/io/sparse_arrays.h"

namespace tailors::internal {
namespace {

class NpzReader {
 public:
  // The arrays' names begin with `prefix`.
  NpzReader(const std::map<std::string, std::string>& members, std::string prefix,
            const ReadOptions& options)
      : members_(members), prefix_(std::move(prefix)), options_(options) {}

  absl::StatusOr<MatrixFile> Read() {
    TAILORS_ASSIGN_OR_RETURN(const NpyArray shape, Array("shape"));
    if (!shape.is_integer()) return Failure("shape.npy does not hold integers");
    if (shape.size() != 2) return Failure("the array has ", shape.size(), " dimensions, not 2");
    rows_ = shape.Integer(0);
    cols_ = shape.Integer(1);
    std::vector<std::string> warnings;
    TAILORS_ASSIGN_OR_RETURN(const std::string format, StorageFormat(warnings));
    const auto array = [this](const std::string& name) { return Array(name); };
    TAILORS_ASSIGN_OR_RETURN(
        const Matrix matrix,
        MatrixOfSparseArrays({format, rows_, cols_, array, ".npy", Has("coords")}, options_));
    MatrixFile file(matrix, "npz");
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
    TAILORS_ASSIGN_OR_RETURN(const NpyArray pointers, Array("indptr"));
    TAILORS_ASSIGN_OR_RETURN(const NpyArray data, Array("data"));
    if (data.shape().size() == 3) return "bsr";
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

  const std::map<std::string, std::string>& members_;
  std::string prefix_;
  const ReadOptions& options_;
  Count rows_ = 0;
  Count cols_ = 0;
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
