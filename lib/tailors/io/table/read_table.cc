#include "tailors/io/table/read_table.h"

#include "tailors/io/array.h"
#include "tailors/io/table/dense.h"
#include "tailors/io/table/edges.h"
#include "tailors/io/table/layout.h"
#include "tailors/io/table/lists.h"

namespace tailors::internal {
namespace {

absl::StatusOr<TableHead> HeadOf(Input& input, const ReadOptions& options) {
  Fields wanted;
  if (!options.columns.empty()) SplitFields(options.columns, ',', wanted);
  if (AreColumnPlaces(wanted)) wanted.clear();
  return TableHead::Read(input, wanted);
}

// Reads a table of at most three lines, all of which are in its head.
absl::StatusOr<MatrixFile> ReadFewRows(const TableHead& head, const Input& input,
                                       const TableLayout& layout, const ReadOptions& options) {
  std::vector<std::span<const absl::string_view>> rows;
  for (const TableHead::Row& row : head.rows) {
    if (row.line < layout.first_line) continue;
    if (row.fields.size() != layout.width || row.fields.size() < layout.skipped ||
        rows.size() == 3) {
      return input.ErrorAt(
          row.line, "an edge index is two lines of equal length, and perhaps a third of weights");
    }
    rows.push_back(std::span(row.fields).subspan(layout.skipped));
  }
  absl::StatusOr<MatrixFile> file =
      MatrixOfArray({.rows = rows.size(),
                     .cols = layout.width - layout.skipped,
                     .is_zero = [&](Count row, Count col) { return Cell(rows[row][col]).zero; },
                     .id = [&](Count row, Count col) { return Cell(rows[row][col]).id; }},
                    input.name(), options);
  if (!file.ok()) return At(input.Place(layout.first_line), file.status());
  return file;
}

}  // namespace

absl::StatusOr<MatrixFile> ReadTable(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const TableHead head, HeadOf(input, options));
  TAILORS_ASSIGN_OR_RETURN(const TableLayout layout, TableLayout::Choose(head, input, options));
  TAILORS_RETURN_IF_ERROR(SkipToLine(input, layout.first_line));
  using Reader = TableLayout::Reader;
  if (layout.reader == Reader::kLists) return ReadLists(input, layout, options);
  absl::StatusOr<MatrixFile> file =
      layout.reader == Reader::kEdges   ? ReadEdges(input, layout, options)
      : layout.reader == Reader::kDense ? ReadDenseTable(input, layout, options)
                                        : ReadFewRows(head, input, layout, options);
  if (file.ok())
    file->columns_chosen =
        layout.reader == Reader::kEdges
            ? !options.columns.empty()
            : ParseColumnRange(options.columns) || (layout.packed && !options.columns.empty());
  return file;
}

bool IsKnownTable(Input& input, const ReadOptions& options) {
  const absl::StatusOr<TableHead> head = HeadOf(input, options);
  return head.ok() && TableLayout::Choose(*head, input, options).ok();
}

}  // namespace tailors::internal
