#include "tailors/sweep/find_layers.h"

#include <filesystem>
#include <map>
#include <set>

#include "absl/strings/match.h"
#include "tailors/base/status.h"
#include "tailors/base/unicode.h"
#include "tailors/config/settings_file.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/tokens.h"
#include "tailors/report/dashboard/stored_results.h"
#include "tailors/study/network/layer_list.h"
#include "tailors/sweep/layers.h"

namespace tailors::internal {
namespace {

// Whether `file` is one of the other files in a checkpoint's folder: its tokeniser, its settings,
// or the same weights in another format.
bool MerelyLiesBeside(const MatrixPath& file,
                      const std::set<std::filesystem::path>& checkpoint_folders) {
  const std::filesystem::path path = file.path;
  return (path.extension() == ".txt" ||
          (IsShardIndex(file.path) && !HasExtension(file.path, ".safetensors")) ||
          MatrixName(file.path) == path.filename()) &&
         checkpoint_folders.contains(path.parent_path());
}

// The 3 of "model-00001-of-00003.safetensors"; or 0 if it is not named so.
Count ShardsByName(const std::string& path) {
  const std::string name = MatrixName(path);
  const size_t at = name.rfind("-of-0");
  if (!HasExtension(path, ".safetensors") || at == std::string::npos) return 0;
  return ParseWhole(name.substr(at + 4, name.find('.', at) - at - 4)).value_or(0);
}

class LayerGatherer {
 public:
  LayerGatherer(const std::string& excluded_folder, const ReadOptions& options)
      : excluded_folder_(excluded_folder), options_(options) {}

  absl::Status Add(const std::string& path) {
    std::error_code ignored;
    const bool is_folder = std::filesystem::is_directory(path, ignored);
    const bool is_list = !is_folder && HasSettingsExtension(path) && !IsShardIndex(path);
    if (!is_folder && IsWidthTable(path)) return AddWidthTable(path);
    if (network_.name.empty())
      network_.name =
          is_list ? std::filesystem::path(path).stem().string() : MatrixName(TitleOf(path));
    if (!is_folder && !is_list) {
      // A layer that is given twice runs twice.
      if (std::ranges::count(waiting_files_, path) != 0) TAILORS_RETURN_IF_ERROR(AddWaitingFiles());
      waiting_files_.push_back(path);
      return absl::OkStatus();
    }
    TAILORS_RETURN_IF_ERROR(AddWaitingFiles());
    if (is_list) return ReadLayerList(path, network_, warnings_);
    // An empty list is ignored: with `network FOLDER --list > FOLDER/layers.json`, the shell has
    // created the file before we run.
    const std::filesystem::path list = std::filesystem::path(path) / kListName;
    if (std::filesystem::exists(list, ignored) && !std::filesystem::is_empty(list, ignored))
      return ReadLayerList(list, network_, warnings_);
    TAILORS_ASSIGN_OR_RETURN(FoundFiles files,
                             SearchForMatrices({path}, excluded_folder_, options_));
    TAILORS_RETURN_IF_ERROR(SiftFolder(path, files));
    return AddLayersIn(files.matrices, path);
  }

  absl::StatusOr<NetworkOutline> Finish(const Messages& messages) && {
    TAILORS_RETURN_IF_ERROR(AddWaitingFiles());
    ShortenNames();
    for (const auto& [source, text] : width_tables_)
      TAILORS_RETURN_IF_ERROR(ApplyWidthTable(source, text, network_, warnings_));
    TellOfLoneShards();
    messages.Warn(warnings_);
    for (const PassedOverGroup& group : network_.passed_over) messages.say(group.Sentence());
    if (network_.layers.empty()) return Failure("no layers were found");
    return std::move(network_);
  }

 private:
  static constexpr const char* kListName = "layers.json";

  // Files that are given one after another may belong together, as an index and its shards do.
  absl::Status AddWaitingFiles() {
    if (waiting_files_.empty()) return absl::OkStatus();
    TAILORS_ASSIGN_OR_RETURN(
        const FoundFiles files,
        SearchForMatrices(std::exchange(waiting_files_, {}), excluded_folder_, options_));
    return AddLayersIn(files.matrices, "");
  }

  // `folder` is where the files were found, or empty if they were given.
  absl::Status AddLayersIn(const std::vector<MatrixPath>& files, const std::string& folder) {
    const FoundLayers found = options_.member.empty()
                                  ? WithLayers(files, LayersFor::kNetwork, options_)
                                  : FoundLayers{files, {}, {}};
    if (const auto warning = WarningOfLooseMasks(found.matrices)) return Failure(*warning);
    for (const PassedOverGroup& group : found.passed_over) {
      if (std::ranges::any_of(group.names, [](const std::filesystem::path& name) {
            return name.filename() == kListName;
          }))
        return Failure(
            group.source,
            ": a list of layers is not read inside an archive; unpack it, and give the folder");
      network_.passed_over.push_back(group);
    }
    for (const MatrixPath& matrix : found.matrices) {
      NetworkLayer& layer = network_.layers.emplace_back(NetworkLayer{matrix.name, matrix.path});
      if (!matrix.layer.empty()) layer.own = {{"member", matrix.layer}};
    }
    const auto is_shard = [](const MatrixPath& file) { return ShardsByName(file.path) > 1; };
    if (std::ranges::any_of(found.matrices, is_shard)) {
      for (const MatrixPath& file : files) {
        if (is_shard(file)) shards_.insert(file.path);
      }
    }

    if (!folder.empty()) WarnOfSeveralModels(folder, found.matrices);
    width_tables_.insert(width_tables_.end(), found.width_tables.begin(), found.width_tables.end());
    return absl::OkStatus();
  }

  void TellOfLoneShards() {
    if (shards_.empty()) return;
    network_.assumptions.emplace_back(
        "Shards that are given without their index are each read alone, so masks or zero points in "
        "other shards are not applied. Give the .index.json");
    warnings_.push_back(network_.assumptions.back());
    if (const Count all = ShardsByName(*shards_.begin()); shards_.size() < all) {
      network_.left_out.push_back(
          {"the rest of the checkpoint",
           absl::StrCat("only ", shards_.size(), " of its ", all, " shards were given")});
    }
  }

  absl::Status AddWidthTable(const std::string& path) {
    TAILORS_ASSIGN_OR_RETURN(std::string text, ReadTextFile(path));
    width_tables_.emplace_back(path, std::move(text));
    return absl::OkStatus();
  }

  // A model is often stored twice, as in two precisions.
  void WarnOfSeveralModels(const std::string& folder, const std::vector<MatrixPath>& layers) {
    std::map<std::string, Count> layers_of_file;
    for (const MatrixPath& layer : layers) ++layers_of_file[layer.path];
    std::vector<std::string> models;
    for (const auto& [file, count] : layers_of_file) {
      if (count > 1 && ShardsByName(file) == 0)
        models.push_back(std::filesystem::path(file).lexically_proximate(folder));
    }
    if (models.size() < 2) return;
    network_.assumptions.push_back(
        absl::StrCat("The folder has ", models.size(), " checkpoints (", QuotedList(models),
                     "), and they are added up. If they are copies of one model, give only one"));
    warnings_.push_back(network_.assumptions.back());
  }

  // Keeps the folder's tables of N for later, and passes over the files that are not layers.
  absl::Status SiftFolder(const std::string& folder, FoundFiles& files) {
    const auto pass_over = [&](const std::string& file, const char* reason) {
      PassOver(folder, reason, std::filesystem::path(file).lexically_proximate(folder),
               network_.passed_over);
    };
    for (const auto& [file, reason] : files.passed_over) {
      if (IsWidthTable(file)) {
        TAILORS_RETURN_IF_ERROR(AddWidthTable(file));
      } else {
        pass_over(file, reason == PassedOver::kCompanion ? "companions of another matrix"
                                                         : "files that hold no matrix");
      }
    }
    std::set<std::filesystem::path> checkpoint_folders;
    for (const MatrixPath& file : files.matrices) {
      if (HasExtension(file.path, ".safetensors"))
        checkpoint_folders.insert(std::filesystem::path(file.path).parent_path());
    }
    std::erase_if(files.matrices, [&](const MatrixPath& file) {
      const bool is_beside = MerelyLiesBeside(file, checkpoint_folders);
      if (is_beside) pass_over(file.path, "other files beside a checkpoint");
      return is_beside;
    });
    return absl::OkStatus();
  }

  // Shortens each layer's name from FILE/LAYER to LAYER, unless another layer has that name too.
  // Names that still clash are numbered.
  void ShortenNames() {
    const auto short_name = [](const NetworkLayer& layer) {
      if (layer.own.empty() || !absl::EndsWith(layer.name, "/" + layer.own[0].value))
        return layer.name;
      const std::string& member = layer.own[0].value;
      return MatrixName(member) == member.substr(member.rfind('/') + 1) ? member
                                                                        : MatrixName(member);
    };
    std::map<std::string, Count> uses;
    for (const NetworkLayer& layer : network_.layers) ++uses[short_name(layer)];
    std::set<std::string> taken;
    for (NetworkLayer& layer : network_.layers) {
      const std::string name = uses[short_name(layer)] == 1 ? short_name(layer) : layer.name;
      layer.name = name;
      for (Count number = 2; !taken.insert(layer.name).second; ++number)
        layer.name = absl::StrCat(name, " #", number);
    }
  }

  const std::string& excluded_folder_;
  const ReadOptions& options_;
  NetworkOutline network_;
  std::vector<std::pair<std::string, std::string>> width_tables_;
  std::vector<std::string> waiting_files_;
  std::set<std::string> shards_;  // Checkpoint shards that were given without their index.
  std::vector<std::string> warnings_;
};

}  // namespace

bool IsStudyOfANetwork(const std::string& path) {
  return HasSettingsExtension(path) && !IsShardIndex(path) && !IsLayerList(path);
}

absl::StatusOr<NetworkOutline> FindLayers(const std::vector<std::string>& paths,
                                          const std::string& excluded_folder,
                                          const ReadOptions& options, const Messages& messages) {
  LayerGatherer gatherer(excluded_folder, options);
  for (const std::string& path : paths) TAILORS_RETURN_IF_ERROR(gatherer.Add(path));
  return std::move(gatherer).Finish(messages);
}

std::vector<MatrixPath> InputsOf(const NetworkOutline& network) {
  std::map<std::string, Count> layers_of_file;
  for (const NetworkLayer& layer : network.layers) ++layers_of_file[layer.path];
  std::vector<MatrixPath> inputs;
  for (const NetworkLayer& layer : network.layers) {
    std::error_code error;
    const Count bytes = std::filesystem::file_size(layer.path, error);
    const auto member = std::ranges::find(layer.own, "member", &Assignment::key);
    inputs.push_back({layer.path, layer.name, error ? 0 : bytes / layers_of_file[layer.path],
                      member != layer.own.end() ? member->value : ""});
  }
  return inputs;
}

}  // namespace tailors::internal
