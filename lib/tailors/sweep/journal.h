#ifndef TAILORS_SWEEP_JOURNAL_H_
#define TAILORS_SWEEP_JOURNAL_H_

#include <map>
#include <optional>
#include <string>

#include "tailors/base/files.h"

namespace tailors::internal {

// Every row ever computed for one matrix in one sweep folder. Rows are only appended, each on a
// line with its key and a checksum, so a line that a kill or a full disk has torn is simply not
// there when the journal is read again.
class Journal {
 public:
  Journal(const std::string& folder, absl::string_view matrix_path);

  // Finds the whole rows. A journal that does not exist has none.
  absl::Status Load();

  bool empty() const { return places_.empty(); }
  bool Has(const std::string& key) const { return places_.contains(key); }

  // A row that Load() found.
  absl::StatusOr<std::string> Get(const std::string& key);

  absl::Status Append(const std::string& key, absl::string_view row);

 private:
  struct Place {
    Count offset = 0;
    size_t bytes = 0;
  };

  std::string folder_;
  std::string path_;
  std::map<std::string, Place> places_;
  std::optional<File> reader_;
  std::optional<File> writer_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_JOURNAL_H_
