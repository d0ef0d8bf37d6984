#ifndef TAILORS_SWEEP_JOURNAL_H_
#define TAILORS_SWEEP_JOURNAL_H_

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "tailors/base/files.h"
#include "tailors/base/hash.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// Every row ever computed for one matrix in one sweep folder. Rows are only appended, each on a
// line with its key and a checksum, so a line that a kill or a full disk has torn is simply not
// there when the journal is read again.
class Journal {
 public:
  Journal(const std::string& folder, absl::string_view matrix_path);

  // The journals of `folder`, as paths.
  static std::vector<std::string> FilesIn(const std::string& folder);
  static Journal OfFile(const std::string& path);
  const std::string& path() const { return path_; }

  // Finds the whole rows. A journal that does not exist has none.
  absl::Status Load();

  bool empty() const { return places_.empty(); }
  bool Has(const std::string& key) const { return Find(key) != nullptr; }

  // A row that Load() found.
  absl::StatusOr<std::string> Get(const std::string& key);

  // The workload of the last row that Load() found; nothing if there is none.
  std::optional<WorkloadFacts> LastWorkload();

  absl::Status Append(const std::string& key, absl::string_view row);

 private:
  struct Place {
    absl::string_view Key() const { return {key.data(), key.size()}; }

    std::array<char, Hasher::kHexDigits> key{};
    Count offset = 0;
    size_t bytes = 0;
  };

  // The last row with that key, or null.
  const Place* Find(absl::string_view key) const;

  std::string folder_;
  std::string path_;
  std::vector<Place> places_;  // By key, and for equal keys the latest first.
  std::string last_key_;
  std::optional<File> reader_;
  std::optional<File> writer_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_JOURNAL_H_
