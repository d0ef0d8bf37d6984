#ifndef TAILORS_FETCH_COLLECTION_INDEX_H_
#define TAILORS_FETCH_COLLECTION_INDEX_H_

#include <string>
#include <vector>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// A line of the SuiteSparse Matrix Collection's index.
struct IndexEntry {
  std::string group;
  std::string name;
  Count rows = 0;
  Count cols = 0;
  Count nonzeros = 0;  // Without stored zeros.
  std::string kind;
};

// Reads ssstats.csv. Groups and names become paths, so ones that are not plain words are refused.
absl::StatusOr<std::vector<IndexEntry>> ReadCollectionIndex(const std::string& path);

struct Selection {
  std::vector<std::string> names;  // "NAME" or "GROUP/NAME". None: every matrix.
  Count min_nonzeros = 0;
  Count max_nonzeros = ~Count{0};
  std::string kind;  // Part of the kind, in any case.
  std::string group;
};

// Fails on a name that is not in the index, or is in several groups.
absl::StatusOr<std::vector<IndexEntry>> Select(const std::vector<IndexEntry>& index,
                                               const Selection& selection);

}  // namespace tailors::internal

#endif  // TAILORS_FETCH_COLLECTION_INDEX_H_
