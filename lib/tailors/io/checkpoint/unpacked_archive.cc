#include "tailors/io/checkpoint/unpacked_archive.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/base/status.h"
#include "tailors/io/archive.h"
#include "tailors/io/finish_reading.h"
#include "tailors/io/foreign_formats.h"
#include "tailors/io/gzip.h"
#include "tailors/io/npz.h"
#include "tailors/io/read_matrix.h"

namespace tailors::internal {
namespace {

class UnpackedArchive : public Bundle {
 public:
  explicit UnpackedArchive(std::string path) : path_(std::move(path)) {}

  void Add(const std::string& name, std::string bytes) {
    if (absl::string_view array = name; absl::ConsumeSuffix(&array, ".npy")) {
      array_names_.emplace_back(array);
      arrays_[array_names_.back()] = std::move(bytes);
    } else if (IsWidthTable(name)) {
      width_tables.emplace_back(absl::StrCat(path_, "(", name, ")"), std::move(bytes));
    } else if (IsNamedAsDocument(name)) {
      passed_over.push_back({name, "documents"});
    } else {
      layers.push_back({name, bytes.size()});
      files_[name] = std::move(bytes);
    }
  }

  // Call it once, after the last Add().
  void ListArrays() {
    npz_.emplace(arrays_, array_names_);
    for (const std::string& name : npz_->SparseMatrices()) layers.push_back({name});
    List(npz_->dense());
  }

  absl::StatusOr<MatrixFile> Read(const ReadOptions& options) const override {
    if (const auto member = files_.find(options.member); member != files_.end()) {
      ReadOptions inner = options;
      inner.member.clear();
      absl::StatusOr<MatrixFile> file = ParseMatrix(
          member->second, absl::StrCat(path_, "(", absl::CHexEscape(member->first), ")"), inner);
      if (file.ok()) file->origin.member = member->first;
      return file;
    }
    if (!files_.empty() && std::ranges::count(layers, options.member, &Layer::name) == 0)
      return ReadMatrix(path_, options);
    absl::StatusOr<MatrixFile> file = npz_.value().Read(options);
    TAILORS_RETURN_IF_ERROR(At(path_, file.status()));
    TAILORS_RETURN_IF_ERROR(FinishReading(path_, options, *file));
    return file;
  }

 private:
  std::string path_;
  std::map<std::string, std::string> files_;
  std::map<std::string, std::string> arrays_;
  std::vector<std::string> array_names_;  // In the archive's order.
  std::optional<NpzArrays> npz_;
};

// Whether it is one of the arrays of scipy.sparse.save_npz.
bool BelongsToOneMatrix(absl::string_view member) {
  constexpr std::array kNames = {"indices.npy", "indptr.npy",  "row.npy",
                                 "coords.npy",  "offsets.npy", "format.npy"};
  return std::ranges::count(kNames, member) != 0;
}

// As graph benchmarks name their arrays.
bool BelongsToAGraph(absl::string_view member) {
  return member == "edge_index.npy" || member == "src.npy" || absl::StartsWith(member, "adj_") ||
         absl::StartsWith(member, "adj.");
}

absl::StatusOr<std::shared_ptr<const Bundle>> Unpack(const std::string& path,
                                                     const ReadOptions& options,
                                                     Unpacking unpacking) {
  constexpr size_t kHeadBytes = 512;
  TAILORS_ASSIGN_OR_RETURN(Input stored, Input::OfFile(path));
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view stored_head, stored.Peek(kHeadBytes));
  std::optional<Input> gunzipped;
  Input& input = IsGzip(stored_head) ? gunzipped.emplace(Gunzip(stored), path) : stored;
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view head, input.Peek(kHeadBytes));
  const Packing packing = DetectPacking(head).value_or(Packing::kXz);
  if (packing != Packing::kTar && packing != Packing::kZip) return nullptr;

  TAILORS_ASSIGN_OR_RETURN(const std::unique_ptr<Archive> archive, Archive::Open(input, packing));
  const double most_expanded =
      std::max(double{ReadOptions::kFreeExpansionBytes},
               options.max_expansion * static_cast<double>(stored.size_bytes().value_or(0)));
  auto room_bytes =
      static_cast<Count>(std::min(most_expanded, static_cast<double>(options.MemoryBytes()) / 2));
  auto unpacked = std::make_shared<UnpackedArchive>(path);
  while (true) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<std::string> name, archive->Next());
    if (!name) break;
    if (BelongsToOneMatrix(*name) || ForeignArchive(*name) != nullptr ||
        (unpacking == Unpacking::kUnlessAGraph && BelongsToAGraph(*name)))
      return nullptr;
    TAILORS_ASSIGN_OR_RETURN(std::string bytes,
                             Input(archive->Member(), *name).ReadAll(room_bytes));
    room_bytes -= bytes.size();
    unpacked->Add(*name, std::move(bytes));
  }
  TAILORS_RETURN_IF_ERROR(input.Drain());
  unpacked->ListArrays();
  return unpacked;
}

}  // namespace

std::shared_ptr<const Bundle> UnpackArchive(const std::string& path, const ReadOptions& options,
                                            Unpacking unpacking) {
  return Unpack(path, options, unpacking).value_or(nullptr);
}

}  // namespace tailors::internal
