#ifndef TAILORS_IO_TABLE_SAMPLE_H_
#define TAILORS_IO_TABLE_SAMPLE_H_

#include <span>

#include "tailors/io/table/profile.h"

namespace tailors::internal {

// The first lines of a table's data, which shrink as header lines and index columns are recognised.
class TableSample {
 public:
  // `head` must outlive this.
  explicit TableSample(const TableHead& head) : head_(head), rows_(head.rows), profile_(rows_, 0) {}

  const TableHead& head() const { return head_; }
  std::span<const TableHead::Row> rows() const { return rows_; }
  const Fields& first() const { return rows_[0].fields; }
  size_t skipped() const { return skipped_; }

  // These leave out the skipped columns.
  const TableProfile& profile() const { return profile_; }
  TableProfile ProfileBelowFirst() const { return {rows_.subspan(1), skipped_}; }
  bool MostlyWords(size_t column) const;

  // Whether every field of the first row, skipped or not, is a whole number of 0 or more.
  bool FirstRowIsIds() const { return TableProfile(rows_.first(1), 0).all_ids(); }

  // Whether the column has networkx's "{'weight': 2}".
  bool HasAttributes(size_t column) const;

  // Whether it is an adjacency matrix whose rows and columns have the same names.
  bool IsLabelledSquare() const;

  // Drops the first row. There must be another.
  void DropRow();
  void SkipColumns(size_t count);

 private:
  const TableHead& head_;
  std::span<const TableHead::Row> rows_;
  size_t skipped_ = 0;
  TableProfile profile_;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_SAMPLE_H_
