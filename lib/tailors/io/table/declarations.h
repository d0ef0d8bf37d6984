#ifndef TAILORS_IO_TABLE_DECLARATIONS_H_
#define TAILORS_IO_TABLE_DECLARATIONS_H_

#include <optional>

#include "absl/strings/string_view.h"
#include "tailors/base/numbers.h"

namespace tailors::internal {

// What the comments at the top of a table say about it.
struct Declarations {
  // Takes note of the comment on `line`.
  void Read(absl::string_view comment, Count line);

  bool edge_list = false;       // SNAP's counts, KONECT's first line or a Matrix Market banner.
  bool adjacency_list = false;  // networkx's time stamp, which only its adjacency lists have.
  bool hash_comments = false;   // Which Matrix Market never has.
  bool undirected = false;
  bool bipartite = false;
  bool ids_from_one = false;

  Count rows = 0;  // 0 where none is declared.
  Count cols = 0;
  std::optional<Count> edges;
  Count counts_line = 0;

  bool konect = false;
  bool matrix_market = false;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_DECLARATIONS_H_
