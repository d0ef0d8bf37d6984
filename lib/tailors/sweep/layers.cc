#include "tailors/sweep/layers.h"

#include <filesystem>
#include <map>
#include <set>

#include "absl/strings/strip.h"
#include "tailors/base/file_hashes.h"
#include "tailors/base/status.h"
#include "tailors/io/read_matrix.h"

namespace tailors::internal {
namespace {

std::string FolderOf(const std::string& path) {
  const std::string folder = std::filesystem::path(path).parent_path();
  return folder.empty() ? "." : folder;
}

class LayerFinder {
 public:
  LayerFinder(const std::vector<MatrixPath>& matrices, LayersFor purpose,
              const ReadOptions& options)
      : purpose_(purpose), options_(options), has_several_(matrices.size() > 1) {
    for (const MatrixPath& matrix : matrices) {
      if (!IsShardIndex(matrix.path)) continue;
      for (const std::string& shard :
           FilesOfTensors(matrix.path).value_or(std::vector<std::string>()))
        shards_.insert(std::filesystem::path(shard).lexically_normal());
    }
  }

  void Add(const MatrixPath& matrix) {
    if (shards_.contains(std::filesystem::path(matrix.path).lexically_normal())) return;
    if (has_several_ && matrix.path.ends_with(".npy")) return AddArray(matrix);
    if (has_several_ && IsBias(matrix))
      return PassOver(FolderOf(matrix.path), "biases and other vectors", MatrixName(matrix.path),
                      found_.passed_over);
    const bool is_npz = HasExtension(matrix.path, ".npz");
    // A file that cannot be opened stays in the list, and gives its error when it is read.
    const auto bundle = Bundle::Open(matrix.path, options_,
                                     purpose_ == LayersFor::kNetwork ? Unpacking::kAny
                                     : is_npz                        ? Unpacking::kUnlessAGraph
                                                                     : Unpacking::kNone)
                            .value_or(nullptr);
    if (!bundle || (bundle->layers.empty() && (!has_several_ || bundle->passed_over.empty())) ||
        (is_npz && purpose_ == LayersFor::kSweep && bundle->layers.size() == 1))
      return found_.matrices.push_back(matrix);
    for (const Layer& layer : bundle->layers)
      AddLayer(layer,
               {matrix.path, absl::StrCat(matrix.name, "/", layer.name), layer.bytes, layer.name},
               matrix.path);
    for (const PassedOverMember& member : bundle->passed_over)
      PassOver(matrix.path, member.reason, member.name, found_.passed_over);
    found_.width_tables.insert(found_.width_tables.end(), bundle->width_tables.begin(),
                               bundle->width_tables.end());
  }

  FoundLayers Finish() && { return std::move(found_); }

 private:
  // Whether to run the file even if it seems to be no layer. A sweep does if the user named it.
  bool IsInsistedOn(const MatrixPath& matrix) const {
    return matrix.named && purpose_ == LayersFor::kSweep;
  }

  // Whether the file is named as a bias is, and holds a vector.
  bool IsBias(const MatrixPath& matrix) const {
    constexpr Count kLargestBiasBytes = Count{1} << 24;
    const std::string name = MatrixName(matrix.path);
    std::error_code ignored;
    if (!EndsInWord(name, {"bias" + NumberOf(name), "b" + NumberOf(name), "biases", "running_mean",
                           "running_var"}) ||
        matrix.bytes > kLargestBiasBytes || !std::filesystem::is_regular_file(matrix.path, ignored))
      return false;
    absl::StatusOr<MatrixFile> file = ReadMatrix(matrix.path, options_);
    if (file.ok() && IsInsistedOn(matrix)) return false;
    if (!file.ok()) {
      ReadOptions dense = options_;
      dense.format = Format::kDense;
      file = ReadMatrix(matrix.path, dense);
    }
    return file.ok() && std::min(file->origin.rows, file->origin.cols) == 1;
  }

  void AddLayer(const Layer& layer, MatrixPath matrix, const std::string& source) {
    if (purpose_ == LayersFor::kNetwork && layer.stored && layer.stored->is_lookup)
      return PassOver(source, "embedding tables, which are looked up and not multiplied",
                      layer.name, found_.passed_over);
    found_.matrices.push_back(std::move(matrix));
  }

  // Adds a .npy file that is one of several. It is read by itself, unless its layer also needs
  // other files of the folder, such as a mask. Then the folder is read as a checkpoint.
  void AddArray(const MatrixPath& matrix) {
    const std::string folder = FolderOf(matrix.path);
    if (!folders_.contains(folder))
      folders_[folder] = Bundle::Open(folder, options_, Unpacking::kNone).value_or(nullptr);
    const Bundle* bundle = folders_[folder].get();
    std::error_code ignored;
    if (bundle == nullptr || !std::filesystem::is_regular_file(matrix.path, ignored))
      return found_.matrices.push_back(matrix);
    const std::string tensor = std::filesystem::path(matrix.path).stem();
    for (const Layer& layer : bundle->layers) {
      const TensorLayer& stored = layer.stored.value();
      if (stored.main != tensor) continue;
      const bool stands_alone = stored.Parts().size() == 1 && stored.groups == 1 &&
                                !stored.transposed && stored.refusal.empty() &&
                                stored.least_vertices == 0 && stored.name == tensor;
      const std::string name =
          matrix.name.ends_with(tensor)
              ? matrix.name.substr(0, matrix.name.size() - tensor.size()) + layer.name
              : matrix.name;
      return AddLayer(layer,
                      stands_alone ? matrix : MatrixPath{folder, name, matrix.bytes, layer.name},
                      folder);
    }
    const auto passed = std::ranges::find(bundle->passed_over, tensor, &PassedOverMember::name);
    if (passed != bundle->passed_over.end() && passed->has_two_axes && IsInsistedOn(matrix))
      return found_.matrices.push_back(matrix);
    PassOver(folder,
             passed != bundle->passed_over.end() ? passed->reason
                                                 : "parts of other layers, such as masks",
             tensor, found_.passed_over);
  }

  LayersFor purpose_;
  const ReadOptions& options_;
  bool has_several_;  // A file that is given alone is read, whatever it seems to be.
  std::set<std::filesystem::path> shards_;
  std::map<std::string, std::shared_ptr<const Bundle>> folders_;
  FoundLayers found_;
};

}  // namespace

FoundLayers WithLayers(const std::vector<MatrixPath>& matrices, LayersFor purpose,
                       const ReadOptions& options) {
  LayerFinder finder(matrices, purpose, options);
  for (const MatrixPath& matrix : matrices) finder.Add(matrix);
  return std::move(finder).Finish();
}

std::optional<std::string> WarningOfLooseMasks(const std::vector<MatrixPath>& matrices) {
  std::map<std::string, std::string> paths;  // By the path without its extensions.
  for (const MatrixPath& matrix : matrices) {
    if (matrix.layer.empty())
      paths[FolderOf(matrix.path) + "/" + MatrixName(matrix.path)] = matrix.path;
  }
  for (const auto& [name, path] : paths) {
    absl::string_view stem = name;
    if (!absl::ConsumeSuffix(&stem, "_mask") && !absl::ConsumeSuffix(&stem, ".mask")) continue;
    for (const char* ending : {"", "_orig", ".weight", "_weight"}) {
      const auto weights = paths.find(absl::StrCat(stem, ending));
      if (weights == paths.end() || !IsNamedAsWeights(weights->first)) continue;
      return absl::StrCat(path, " seems to be the mask of ", weights->second,
                          ", but masks are applied only within a checkpoint or among .npy files. "
                          "Give only the masks, or save the product of each pair");
    }
  }
  return std::nullopt;
}

absl::StatusOr<std::string> HashOfInput(const MatrixPath& matrix) {
  static FileHashes of_checkpoints;  // The layers of one file all have its hash.
  FileHashes afresh;
  return HashOfMatrixAt(matrix.path, matrix.layer.empty() ? afresh : of_checkpoints);
}

absl::StatusOr<std::string> InputReader::HashOf(const MatrixPath& matrix) {
  return matrix.layer.empty() ? HashOfInput(matrix)
                              : hashes_.Get(matrix.path, [&] { return HashOfInput(matrix); });
}

absl::StatusOr<MatrixFile> InputReader::Read(const MatrixPath& matrix, ReadOptions options) {
  if (matrix.layer.empty()) return ReadMatrix(matrix.path, options);
  options.member = matrix.layer;
  options.hash = false;
  const Key key = {matrix.path, options.memory_bytes};
  if (const std::lock_guard lock(mutex_); std::exchange(last_, key) != key) bundles_.DropUnused();
  TAILORS_ASSIGN_OR_RETURN(const auto bundle, bundles_.Get(key, [&] {
    return Bundle::Open(matrix.path, options, Unpacking::kAny);
  }));
  TAILORS_ASSIGN_OR_RETURN(MatrixFile file,
                           bundle ? bundle->Read(options) : ReadMatrix(matrix.path, options));
  file.origin.path = matrix.path;
  TAILORS_ASSIGN_OR_RETURN(file.origin.hash, HashOf(matrix));
  return file;
}

}  // namespace tailors::internal
