#ifndef TAILORS_IO_TABLE_VERTEX_NAMES_H_
#define TAILORS_IO_TABLE_VERTEX_NAMES_H_

#include <string>

#include "absl/container/flat_hash_map.h"
#include "tailors/io/vertex_ids.h"

namespace tailors::internal {

// Gives ids to vertices that are known by name.
class VertexNames {
 public:
  // A provisional id, the same for equal names.
  Count IdOf(absl::string_view name) { return ids_.try_emplace(name, ids_.size()).first->second; }

  // The matrix of a graph with those ids. Its vertices are in the order of their names, with runs
  // of digits compared as numbers: n9 comes before n10.
  absl::StatusOr<MatrixFile> Number(Graph graph, ReadOptions options) const;

 private:
  absl::flat_hash_map<std::string, Count> ids_;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_VERTEX_NAMES_H_
