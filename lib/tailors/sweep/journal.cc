#include "tailors/sweep/journal.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "nlohmann/json.hpp"
#include "tailors/base/hash.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

// A line is "CHECKSUM KEY ROW"; the checksum covers what follows it.
constexpr size_t kFieldBytes = Hasher::kHexDigits + 1;

}  // namespace

Journal::Journal(const std::string& folder, absl::string_view matrix_path)
    : folder_(folder + "/journal"),
      path_(absl::StrCat(folder_, "/", HashOf(matrix_path), ".rows")) {}

std::vector<std::string> Journal::FilesIn(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder + "/journal", ignored)) {
    if (entry.path().extension() == ".rows") paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

Journal Journal::OfFile(const std::string& path) {
  Journal journal("", "");
  journal.folder_ = std::filesystem::path(path).parent_path();
  journal.path_ = path;
  return journal;
}

std::optional<WorkloadFacts> Journal::LastWorkload() {
  if (empty()) return std::nullopt;
  try {
    return FactsFromJson(Json::parse(Get(last_key_).value_or("")).at("workload"));
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

absl::Status Journal::Load() {
  if (access(path_.c_str(), F_OK) != 0) return absl::OkStatus();
  places_.clear();
  absl::Status status = ForEachLine(path_, [&](absl::string_view line, Count offset) {
    if (line.size() > 2 * kFieldBytes &&
        line.substr(0, Hasher::kHexDigits) == HashOf(line.substr(kFieldBytes))) {
      last_key_ = std::string(line.substr(kFieldBytes, Hasher::kHexDigits));
      places_.push_back({{}, offset + 2 * kFieldBytes, line.size() - 2 * kFieldBytes});
      last_key_.copy(places_.back().key.data(), Hasher::kHexDigits);
    }
    return absl::OkStatus();
  });
  std::sort(places_.begin(), places_.end(), [](const Place& a, const Place& b) {
    return std::pair(a.Key(), b.offset) < std::pair(b.Key(), a.offset);
  });
  return status;
}

const Journal::Place* Journal::Find(absl::string_view key) const {
  const auto found = std::ranges::lower_bound(places_, key, {}, &Place::Key);
  return found != places_.end() && found->Key() == key ? &*found : nullptr;
}

absl::StatusOr<std::string> Journal::Get(const std::string& key) {
  if (!reader_) {
    TAILORS_ASSIGN_OR_RETURN(reader_, File::OpenInput(path_));
  }
  const Place* place = Find(key);
  if (place == nullptr) return Failure(path_, ": it has no row ", key);
  return reader_->ReadAt(place->offset, place->bytes);
}

absl::Status Journal::Append(const std::string& key, absl::string_view row) {
  if (!writer_) {
    TAILORS_RETURN_IF_ERROR(MakeFolder(folder_));
    TAILORS_ASSIGN_OR_RETURN(writer_, File::Open(path_, O_WRONLY | O_CREAT | O_APPEND));
  }
  // The newline comes first, to close any torn line before this one.
  const std::string checked = absl::StrCat(key, " ", row);
  return writer_->Write(absl::StrCat("\n", HashOf(checked), " ", checked));
}

}  // namespace tailors::internal
