#include "tailors/io/checkpoint/bundle.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "nlohmann/json.hpp"
#include "tailors/base/hash.h"
#include "tailors/base/json.h"
#include "tailors/base/status.h"
#include "tailors/io/checkpoint/tensor_files.h"
#include "tailors/io/checkpoint/unpacked_archive.h"

namespace tailors::internal {

absl::StatusOr<std::shared_ptr<const Bundle>> Bundle::Open(const std::string& path,
                                                           const ReadOptions& options,
                                                           Unpacking unpacking) {
  std::error_code ignored;
  // A pipe must not be read here.
  if (path == "-" || !(std::filesystem::is_regular_file(path, ignored) ||
                       std::filesystem::is_directory(path, ignored)))
    return nullptr;
  TAILORS_ASSIGN_OR_RETURN(std::shared_ptr<const Bundle> bundle, OpenTensorFiles(path));
  return bundle || unpacking == Unpacking::kNone ? bundle : UnpackArchive(path, options, unpacking);
}

void Bundle::List(const Checkpoint& checkpoint) {
  std::map<std::string, Count> bytes;
  for (const Tensor& tensor : checkpoint.tensors()) bytes[tensor.name] = tensor.bytes;
  for (const TensorLayer& layer : checkpoint.layers())
    layers.push_back({layer.name, bytes[layer.main], layer});
  passed_over.insert(passed_over.end(), checkpoint.passed_over().begin(),
                     checkpoint.passed_over().end());
}

bool IsShardIndex(absl::string_view path) { return absl::EndsWithIgnoreCase(path, ".index.json"); }

bool IsWidthTable(absl::string_view path) {
  return absl::StrContains(absl::AsciiStrToLower(path.substr(path.rfind('/') + 1)), "batchsizes");
}

absl::StatusOr<std::vector<std::string>> FilesOfTensors(const std::string& path) {
  namespace fs = std::filesystem;
  std::set<std::string> files;
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    for (const fs::directory_entry& entry : fs::directory_iterator(path, ignored)) {
      if (entry.path().extension() == ".npy" && entry.path().filename().string()[0] != '.' &&
          entry.is_regular_file(ignored))
        files.insert(entry.path());
    }
  } else if (IsShardIndex(path)) {
    TAILORS_ASSIGN_OR_RETURN(const Json index, ReadJsonFile(path));
    const auto shards = index.find("weight_map");
    if (shards == index.end() || !shards->is_object() || shards->empty())
      return Failure(path,
                     ": the index of a sharded checkpoint has a weight_map, and this has none");
    for (const Json& shard : *shards)
      files.insert(fs::path(path).parent_path() / JsonToText(shard));
  } else {
    files.insert(path);
  }
  return std::vector(files.begin(), files.end());
}

absl::StatusOr<std::string> HashOfMatrixAt(const std::string& path, FileHashes& hashes) {
  TAILORS_ASSIGN_OR_RETURN(const std::vector<std::string> files, FilesOfTensors(path));
  if (files == std::vector{path}) return hashes.Of(path);
  Hasher all;
  for (const std::string& file : files) {
    TAILORS_ASSIGN_OR_RETURN(const std::string hash, hashes.Of(file));
    all.Add(absl::StrCat(std::filesystem::path(file).filename().string(), "/", hash));
  }
  return all.Hex();
}

}  // namespace tailors::internal
