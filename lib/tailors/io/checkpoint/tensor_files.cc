#include "tailors/io/checkpoint/tensor_files.h"

#include <filesystem>
#include <list>

#include "tailors/base/status.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/finish_reading.h"
#include "tailors/io/input.h"
#include "tailors/io/npy_matrix.h"
#include "tailors/io/safetensors.h"

namespace tailors::internal {
namespace {

// Where one tensor is.
struct TensorPlace {
  std::string path;
  std::optional<StoredTensor> in_safetensors;  // If there is none, it is the whole of a .npy file.
};

class TensorFiles : public Bundle {
 public:
  TensorFiles(std::string path, std::vector<Tensor> tensors,
              std::map<std::string, TensorPlace> places)
      : path_(std::move(path)), checkpoint_(std::move(tensors)), places_(std::move(places)) {
    List(checkpoint_);
  }

  absl::StatusOr<MatrixFile> Read(const ReadOptions& options) const override {
    const absl::StatusOr<TensorLayer> layer = checkpoint_.Choose(options.member, "the checkpoint");
    TAILORS_RETURN_IF_ERROR(At(path_, layer.status()));
    std::list<std::string> bytes;  // The arrays point into these.
    std::map<std::string, NpyArray> arrays;
    for (const std::string& name :
         layer->refusal.empty() ? layer->Parts() : std::vector<std::string>()) {
      const TensorPlace& place = places_.at(name);
      TAILORS_ASSIGN_OR_RETURN(Input input, Input::OfFile(place.path));
      if (place.in_safetensors) {
        TAILORS_RETURN_IF_ERROR(input.Discard(place.in_safetensors->begin));
        TAILORS_ASSIGN_OR_RETURN(arrays[name], ReadStoredTensor(input, *place.in_safetensors,
                                                                options, bytes.emplace_back()));
      } else {
        TAILORS_ASSIGN_OR_RETURN(arrays[name], ReadNpyArray(input, options, bytes.emplace_back()));
      }
    }
    absl::StatusOr<MatrixFile> file = ReadLayer(*layer, arrays, options);
    if (!file.ok()) return At(absl::StrCat(path_, ": ", Quoted(layer->name)), file.status());
    file->origin.member = layer->name;
    if (places_.at(layer->main).in_safetensors && file->origin.format == "dense")
      file->origin.format = "safetensors";
    if (options.member.empty())
      file->Warn(WarningsOfUnread(layer->name, checkpoint_.OthersThan(*layer)));
    TAILORS_RETURN_IF_ERROR(FinishReading(path_, options, *file));
    return file;
  }

 private:
  std::string path_;
  Checkpoint checkpoint_;
  std::map<std::string, TensorPlace> places_;
};

}  // namespace

absl::StatusOr<std::shared_ptr<const Bundle>> OpenTensorFiles(const std::string& path) {
  constexpr size_t kLongestNpyHeader = size_t{1} << 16;
  TAILORS_ASSIGN_OR_RETURN(const std::vector<std::string> files, FilesOfTensors(path));
  std::vector<Tensor> tensors;
  std::map<std::string, TensorPlace> places;
  for (const std::string& file : files) {
    TAILORS_ASSIGN_OR_RETURN(Input input, Input::OfFile(file));
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view head, input.Peek(kLongestNpyHeader));
    if (file != path && !IsShardIndex(path)) {
      tensors.push_back(TensorOfNpy(std::filesystem::path(file).stem(), head));
      places[tensors.back().name] = {file, std::nullopt};
      continue;
    }
    if (file == path && !IsSafetensors(head)) return nullptr;
    if (!IsSafetensors(head))
      return input.Error(
          "this shard is not a safetensors file; save the model with safe_serialization=True");
    TAILORS_ASSIGN_OR_RETURN(const std::vector<StoredTensor> stored, ReadSafetensorsHeader(input));
    for (const StoredTensor& each : stored) {
      if (each.end > input.size_bytes()) return SafetensorsCut(input);
      if (!places.emplace(each.tensor.name, TensorPlace{file, each}).second)
        return input.Error(Quoted(each.tensor.name), " is in another shard too");
      tensors.push_back(each.tensor);
    }
  }
  return std::make_shared<const TensorFiles>(path, std::move(tensors), std::move(places));
}

}  // namespace tailors::internal
