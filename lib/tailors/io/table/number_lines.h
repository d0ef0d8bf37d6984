#ifndef TAILORS_IO_TABLE_NUMBER_LINES_H_
#define TAILORS_IO_TABLE_NUMBER_LINES_H_

#include <span>

#include "tailors/io/input.h"
#include "tailors/io/table/layout.h"
#include "tailors/io/table/vertex_names.h"

namespace tailors::internal {

// Every line of a table whose lines differ in length, as lists of ids. Blank lines are kept, since
// in METIS they are vertices; comments are not.
class NumberLines {
 public:
  // Names get their ids from `names`, if layout.named.
  static absl::StatusOr<NumberLines> Read(Input& input, const TableLayout& layout,
                                          const ReadOptions& options, VertexNames& names);

  size_t size() const { return ends_.size(); }
  std::span<const Count> operator[](size_t i) const {
    return std::span(numbers_).first(ends_[i]).subspan(i == 0 ? 0 : ends_[i - 1]);
  }
  Count LineNumber(size_t i) const { return line_numbers_[i]; }

 private:
  Buffer<Count> numbers_;
  Buffer<Count> ends_;
  Buffer<Count> line_numbers_;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_NUMBER_LINES_H_
