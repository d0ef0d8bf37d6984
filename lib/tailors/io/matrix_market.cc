// Reads the entries of a Matrix Market file. Chunks of lines are parsed in parallel, and appended
// to the matrix in file order. Each line of coordinates is first tried with ScanEntry(), which
// knows only the usual spelling. The rest go to ParseEntry(), which takes any spelling and explains
// errors.

#include "tailors/io/matrix_market.h"

#include "tailors/io/line_pipeline.h"
#include "tailors/io/matrix_market_header.h"
#include "tailors/io/scan.h"
#include "tailors/io/tokens.h"
#include "tailors/matrix/builder.h"

namespace tailors::internal {
namespace {

struct Batch {
  Buffer<Entry> entries;  // Of an array, `row` is the entry's place in the chunk.
  EntryOrder order;
  Count stored = 0;  // Entries in the text, zeros included.
};

// One line's entry, with indices from 1. `nonzero` is 0 for a stored zero.
struct Record {
  Count row = 0;
  Count col = 0;
  uint64_t nonzero = 0;
};

// The fast path: a line as programs write it, with indices in range.
template <int kValues>
bool ScanEntry(absl::string_view line, Count rows, Count cols, Record& record) {
  const char* text = line.data();
  while (*text == ' ') ++text;
  if (!ScanWhole(text, record.row) || !ScanGap(text) || !ScanWhole(text, record.col)) return false;
  record.nonzero = kValues == 0 ? 1 : 0;
  for (int i = 0; i < kValues; ++i) {
    if (!ScanGap(text) || !ScanValue(text, record.nonzero)) return false;
  }
  return AtLineEnd(text) && record.row - 1 < rows && record.col - 1 < cols;
}

absl::StatusOr<Count> ParseIndex(absl::string_view word, const char* what, Count size) {
  if (word.empty()) return Failure("the entry has no ", what, " index");
  const std::optional<Count> index = ParseWhole(word);
  if (index == 0) {
    return Failure(what, " index 0, but Matrix Market indices start at 1");
  }
  if (!index || *index > size) {
    return Failure(what, " index ", Quoted(word),
                   index ? " is out of range" : " is not a whole number", "; it must be from 1 to ",
                   size);
  }
  return *index;
}

// Takes one value, of `parts` numbers, off `line` and says whether it is a nonzero.
absl::StatusOr<bool> ParseValue(absl::string_view& line, int parts) {
  bool nonzero = parts == 0;
  for (int i = 0; i < parts; ++i) {
    const absl::string_view word = NextWord(line);
    if (word.empty()) return Failure("the entry lacks a value that the banner declares");
    const Value value = ClassifyValue(word);
    if (value == Value::kInvalid) return Failure("the value ", Quoted(word), " is not a number");
    nonzero = nonzero || value == Value::kNonzero;
  }
  return nonzero;
}

// The general path: any spelling, and the cause of any fault.
absl::StatusOr<Record> ParseEntry(absl::string_view line, const MatrixMarketHeader& header) {
  TAILORS_ASSIGN_OR_RETURN(const Count row, ParseIndex(NextWord(line), "row", header.rows));
  TAILORS_ASSIGN_OR_RETURN(const Count col, ParseIndex(NextWord(line), "column", header.cols));
  TAILORS_ASSIGN_OR_RETURN(const bool nonzero, ParseValue(line, header.values));
  absl::string_view extra = NextWord(line);
  // Some graph collections leave a weight in pattern files.
  if (header.values == 0 && ClassifyValue(extra) != Value::kInvalid) extra = NextWord(line);
  if (!extra.empty()) return Failure("unexpected ", Quoted(extra), " after the entry");
  return Record{row, col, nonzero ? 1U : 0U};
}

template <int kValues>
void ParseCoordinates(const MatrixMarketHeader& header, bool keep_zeros, Chunk& chunk,
                      Batch& batch) {
  batch.entries.resize(chunk.lines());
  Entry* out = batch.entries.data();
  Count skipped = 0;
  const Count rows = header.rows;
  const Count cols = header.cols;
  for (size_t i = 0, lines = chunk.lines(); i < lines; ++i) {
    Record record;
    if (!ScanEntry<kValues>(chunk.Line(i), rows, cols, record)) [[unlikely]] {
      if (IsBlankOrComment(chunk.Line(i))) {
        ++skipped;
        continue;
      }
      const absl::StatusOr<Record> parsed = ParseEntry(chunk.Line(i), header);
      if (!parsed.ok()) return chunk.Fail(i, std::string(parsed.status().message()));
      record = *parsed;
    }
    *out = {static_cast<Index>(record.row - 1), static_cast<Index>(record.col - 1)};
    out += record.nonzero != 0 || keep_zeros ? 1 : 0;
  }
  batch.stored = chunk.lines() - skipped;
  batch.entries.resize(static_cast<size_t>(out - batch.entries.data()));
  batch.order = OrderOf(batch.entries);
}

void ParseArray(const MatrixMarketHeader& header, bool keep_zeros, Chunk& chunk, Batch& batch) {
  batch.entries.clear();
  batch.stored = 0;
  for (size_t i = 0; i < chunk.lines(); ++i) {
    absl::string_view line = chunk.Line(i);
    if (IsBlankOrComment(line)) continue;
    const absl::StatusOr<bool> nonzero = ParseValue(line, header.values);
    if (!nonzero.ok()) return chunk.Fail(i, std::string(nonzero.status().message()));
    if (!IsBlankOrComment(line)) {
      return chunk.Fail(i, "an array has one value on each line, column after column");
    }
    if (*nonzero || keep_zeros) batch.entries.push_back({static_cast<Index>(batch.stored), 0});
    ++batch.stored;
  }
}

// Turns an array's places, which must rise, into coordinates.
class ArrayCursor {
 public:
  explicit ArrayCursor(const MatrixMarketHeader& header) : header_(header) {}

  Entry At(Count place) {
    while (place - column_start_ >= header_.rows - FirstRow()) {
      column_start_ += header_.rows - FirstRow();
      ++col_;
    }
    return {static_cast<Index>(FirstRow() + place - column_start_), static_cast<Index>(col_)};
  }

 private:
  Count FirstRow() const {
    return header_.storage == Storage::kGeneral ? 0 : col_ + (header_.skew ? 1 : 0);
  }

  const MatrixMarketHeader& header_;
  Count col_ = 0;
  Count column_start_ = 0;
};

Count LineOfEntry(const Chunk& chunk, Count entries_before) {
  size_t i = 0;
  while (IsBlankOrComment(chunk.Line(i)) || entries_before-- > 0) ++i;
  return chunk.LineNumber(i);
}

absl::Status CheckClaims(const MatrixMarketHeader& header, const Input& input,
                         const ReadOptions& options) {
  TAILORS_RETURN_IF_ERROR(options.CheckSize(header.rows, header.cols, 0));
  // A small file is read to its end instead, so that the error can give the true count.
  constexpr Count kSmallFileEntries = 1 << 20;
  const Count shortest_line_bytes = header.array ? 2 : 4;
  if (input.size_bytes() && header.entries > kSmallFileEntries &&
      header.entries > *input.size_bytes() / shortest_line_bytes) {
    return Failure("fewer entries than declared: ", *input.size_bytes(), " bytes cannot hold ",
                   header.entries, " entries");
  }
  return options.CheckSize(header.rows, header.cols, header.entries);
}

}  // namespace

absl::StatusOr<MatrixFile> ReadMatrixMarket(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const MatrixMarketHeader header, ReadMatrixMarketHeader(input));
  TAILORS_RETURN_IF_ERROR(
      options.Declare({header.rows, header.cols,
                       header.entries * (header.storage == Storage::kSymmetric ? 2 : 1)}));
  const std::string size_place = input.Place(header.size_line);
  TAILORS_RETURN_IF_ERROR(At(size_place, CheckClaims(header, input, options)));
  if (header.storage == Storage::kSymmetric) {
    TAILORS_RETURN_IF_ERROR(
        At(size_place, options.CheckSize(header.rows, header.cols, 2 * header.entries)));
  }

  auto* parse = header.array         ? ParseArray
                : header.values == 0 ? ParseCoordinates<0>
                : header.values == 1 ? ParseCoordinates<1>
                                     : ParseCoordinates<2>;
  MatrixBuilder builder(static_cast<Index>(header.rows), static_cast<Index>(header.cols),
                        header.storage, header.entries);
  ArrayCursor cursor(header);
  Count stored = 0;
  LinePipeline pipeline(input);
  TAILORS_RETURN_IF_ERROR(pipeline.Run<Batch>(
      [&](Chunk& chunk, Batch& batch) { parse(header, options.keep_zeros, chunk, batch); },
      [&](const Chunk& chunk, Batch& batch) {
        if (batch.stored > header.entries - stored) {
          return input.ErrorAt(LineOfEntry(chunk, header.entries - stored),
                               "more entries than the ", header.entries, " declared on line ",
                               header.size_line);
        }
        if (header.array) {
          for (Entry& entry : batch.entries) entry = cursor.At(stored + entry.row);
          batch.order = OrderOf(batch.entries);
        }
        stored += batch.stored;
        builder.Append(batch.entries, batch.order);
        return absl::OkStatus();
      }));
  if (stored < header.entries) {
    return input.ErrorAt(pipeline.last_line(), "fewer entries than declared: the file ends after ",
                         stored, " of the ", header.entries, " on line ", header.size_line);
  }
  MatrixFile file(std::move(builder).Finish(), "matrix-market");
  file.origin.synthetic = header.synthetic;
  return file;
}

}  // namespace tailors::internal
