#include "tailors/io/npz.h"

#include <algorithm>
#include <array>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/npy_matrix.h"
#include "tailors/io/sparse_arrays.h"

namespace tailors::internal {
namespace {

constexpr const char* kContainer = "the NumPy archive";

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

  // The sparse format. save_npz records it; otherwise it is inferred from the arrays that are
  // there.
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

// Whether the array belongs to one of the sparse matrices that have these prefixes.
bool IsArrayOfOne(absl::string_view name, const std::vector<std::string>& prefixes) {
  constexpr std::array kArrays = {"data",   "indices", "indptr", "row",    "col",
                                  "coords", "offsets", "shape",  "format", "_is_array"};
  return std::ranges::any_of(prefixes, [&](const std::string& prefix) {
    return absl::StartsWith(name, prefix) &&
           std::ranges::count(kArrays, name.substr(prefix.size())) != 0;
  });
}

std::vector<std::string> SparsePrefixesOf(const std::map<std::string, std::string>& members) {
  std::vector<std::string> prefixes;
  for (const auto& [name, bytes] : members) {
    absl::string_view prefix = name;
    const auto ends = [&](const char* suffix) { return absl::ConsumeSuffix(&prefix, suffix); };
    // Without a shape or values, "row" and "col" are the ends of edges. Other arrays that lack a
    // shape are an error.
    const bool is_row = ends("row");
    if (!is_row && !ends("indptr") && !ends("coords") && !ends("offsets")) continue;
    const auto has = [&](const char* suffix) {
      return members.contains(absl::StrCat(prefix, suffix));
    };
    if (is_row && !has("data") && !has("format")) continue;
    if ((has("shape") ? !has("bitmask") : prefix.empty() && !is_row) &&
        !absl::EndsWith(name, "row_offsets") && std::ranges::count(prefixes, prefix) == 0)
      prefixes.emplace_back(prefix);
  }
  return prefixes;
}

std::vector<Tensor> DenseTensorsOf(const std::map<std::string, std::string>& members,
                                   const std::vector<std::string>& names,
                                   const std::vector<std::string>& sparse_prefixes) {
  std::vector<Tensor> tensors;
  for (const std::string& name : names) {
    if (!IsArrayOfOne(name, sparse_prefixes))
      tensors.push_back(TensorOfNpy(name, members.at(name)));
  }
  return tensors;
}

}  // namespace

NpzArrays::NpzArrays(const std::map<std::string, std::string>& members,
                     const std::vector<std::string>& names)
    : members_(members),
      prefixes_(SparsePrefixesOf(members)),
      dense_(DenseTensorsOf(members, names, prefixes_)) {}

std::vector<std::string> NpzArrays::SparseMatrices() const {
  std::vector<std::string> names(prefixes_.size());
  std::ranges::transform(prefixes_, names.begin(), NameOfPrefix);
  return names;
}

absl::StatusOr<MatrixFile> NpzArrays::ReadDense(const std::string& wanted,
                                                const ReadOptions& options) const {
  TAILORS_ASSIGN_OR_RETURN(const TensorLayer layer, dense_.Choose(wanted, kContainer));
  std::map<std::string, NpyArray> arrays;
  for (const std::string& name : layer.Parts()) {
    const absl::StatusOr<NpyArray> array = NpyArray::Parse(members_.at(name));
    TAILORS_RETURN_IF_ERROR(At(name + ".npy", array.status()));
    arrays[name] = *array;
  }
  absl::StatusOr<MatrixFile> file = ReadLayer(layer, arrays, options);
  TAILORS_RETURN_IF_ERROR(At(Quoted(layer.name), file.status()));
  file->origin.member = layer.name;
  std::vector<std::string> unread = SparseMatrices();
  std::ranges::copy(dense_.OthersThan(layer), std::back_inserter(unread));
  if (options.member.empty()) file->Warn(WarningsOfUnread(layer.name, unread));
  return file;
}

absl::StatusOr<MatrixFile> NpzArrays::Read(const ReadOptions& options) const {
  std::string wanted(absl::StripSuffix(options.member, ".npy"));
  std::vector<std::string> unread = SparseMatrices();
  std::vector<Candidate> candidates;
  candidates.reserve(unread.size() + dense_.layers().size());
  for (const std::string& name : unread) candidates.push_back({name, /*sparse=*/true});
  for (const TensorLayer& layer : dense_.layers()) candidates.push_back({layer.name});
  // Graph benchmarks keep the vertices' features beside the graph.
  for (const char* usual : {"adj", "adj_matrix", "edge_index"}) {
    if (wanted.empty() && std::ranges::count(candidates, usual, &Candidate::name) != 0)
      wanted = usual;
  }
  if (prefixes_.empty() || (members_.contains(wanted) && std::ranges::count(unread, wanted) == 0))
    return ReadDense(wanted, options);
  TAILORS_ASSIGN_OR_RETURN(const size_t chosen, ChooseVariable(candidates, wanted, kContainer));
  if (!candidates[chosen].sparse) return ReadDense(wanted, options);

  TAILORS_ASSIGN_OR_RETURN(MatrixFile file, NpzReader(members_, prefixes_[chosen], options).Read());
  file.origin.member = candidates[chosen].name;
  std::erase(unread, file.origin.member);
  std::ranges::copy(dense_.OthersThan({}), std::back_inserter(unread));
  if (options.member.empty()) file.Warn(WarningsOfUnread(file.origin.member, unread));
  return file;
}

absl::StatusOr<MatrixFile> ReadNpz(const std::map<std::string, std::string>& members,
                                   const ReadOptions& options) {
  std::vector<std::string> names;
  names.reserve(members.size());
  for (const auto& [name, bytes] : members) names.push_back(name);
  return NpzArrays(members, names).Read(options);
}

}  // namespace tailors::internal
