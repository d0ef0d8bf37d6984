#include "tailors/io/table/dense.h"

#include "tailors/io/line_pipeline.h"
#include "tailors/io/scan.h"
#include "tailors/io/table/packed_rows.h"

namespace tailors::internal {
namespace {

struct DenseRows {
  Buffer<Entry> entries;  // Rows count from the chunk's first.
  Index rows = 0;
};

class DenseRowParser {
 public:
  DenseRowParser(const TableLayout& layout, bool keep_zeros, DenseRows& out)
      : layout_(layout), keep_zeros_(keep_zeros), out_(out) {}

  // The fast path: numbers as C prints them, with one delimiter between them.
  bool Scan(const char* text) {
    if (layout_.packed) return false;
    const size_t before = out_.entries.size();
    for (size_t column = 0; column < layout_.width; ++column) {
      uint64_t nonzero = 0;
      if ((column > 0 && *text++ != layout_.delimiter) || !ScanValue(text, nonzero)) break;
      Add(column, nonzero != 0);
      if (column + 1 == layout_.width && AtLineEnd(text)) return true;
    }
    out_.entries.resize(before);
    return false;
  }

  absl::Status Parse(absl::string_view line) {
    SplitFields(line, layout_.delimiter, fields_);
    if (layout_.packed)
      UnpackRow(*layout_.packed < fields_.size() ? fields_[*layout_.packed] : "", fields_);
    while (fields_.size() > layout_.width && fields_.back().empty()) fields_.pop_back();
    if (fields_.size() != layout_.width) {
      return Failure("this row of a dense table has ", fields_.size(),
                     " columns where others have ", layout_.width);
    }
    for (size_t column = layout_.skipped; column + layout_.dropped < fields_.size(); ++column) {
      if (fields_[column].empty() && layout_.empty_is_zero) continue;
      const Cell cell(fields_[column]);
      if (!cell.number) return NotANumber(column);
      Add(column, !cell.zero);
    }
    return absl::OkStatus();
  }

 private:
  absl::Status NotANumber(size_t column) const {
    std::string advice;
    if (column + 1 == fields_.size() && column > layout_.skipped) {
      advice =
          absl::StrCat("; if it is a label, give --columns ", layout_.skipped + 1, "-", column);
      if (layout_.skipped == 0)
        absl::StrAppend(&advice, ", or 2-", column, " if the first column holds ids");
    }
    return Failure("column ", column + 1, " of this dense table holds ", Quoted(fields_[column]),
                   ", which is not a number", advice);
  }

  void Add(size_t column, bool nonzero) {
    if ((nonzero || keep_zeros_) && column >= layout_.skipped &&
        column + layout_.dropped < layout_.width)
      out_.entries.push_back({out_.rows, static_cast<Index>(column - layout_.skipped)});
  }

  const TableLayout& layout_;
  bool keep_zeros_;
  DenseRows& out_;
  Fields fields_;
};

void ParseDenseRows(const TableLayout& layout, bool keep_zeros, Chunk& chunk, DenseRows& batch) {
  batch.entries.clear();
  batch.rows = 0;
  DenseRowParser parser(layout, keep_zeros, batch);
  for (size_t i = 0; i < chunk.lines(); ++i) {
    if (!parser.Scan(chunk.Line(i).data())) {
      if (HoldsNoData(chunk.Line(i))) continue;
      const absl::Status status = parser.Parse(chunk.Line(i));
      if (!status.ok()) return chunk.Fail(i, std::string(status.message()));
    }
    ++batch.rows;
  }
}

}  // namespace

absl::StatusOr<MatrixFile> ReadDenseTable(Input& input, const TableLayout& layout,
                                          const ReadOptions& options) {
  const Count cols = layout.width - layout.skipped - layout.dropped;
  if (cols == 0) return input.ErrorAt(input.line(), "the table has no column of numbers");
  Count rows = 0;
  Buffer<Entry> entries;
  TAILORS_RETURN_IF_ERROR(LinePipeline(input).Run<DenseRows>(
      [&](Chunk& chunk, DenseRows& batch) {
        ParseDenseRows(layout, options.keep_zeros, chunk, batch);
      },
      [&](const Chunk& /*chunk*/, DenseRows& batch) {
        for (const Entry entry : batch.entries)
          entries.push_back({static_cast<Index>(rows + entry.row), entry.col});
        rows += batch.rows;
        return At(input.name(), options.CheckSize(rows, cols, entries.size()));
      }));
  if (layout.sized && rows != layout.declared.rows) {
    return input.ErrorAt(layout.declared.counts_line, "this line declares ", layout.declared.rows,
                         " rows, and the table below has ", rows,
                         rows < layout.declared.rows ? ": it may have been cut short" : "");
  }
  MatrixFile file(
      Matrix::FromEntries(static_cast<Index>(rows), static_cast<Index>(cols), std::move(entries)),
      "dense");
  file.warnings = layout.warnings;
  return file;
}

}  // namespace tailors::internal
