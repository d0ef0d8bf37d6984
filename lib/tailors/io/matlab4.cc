// matio is not used here: it takes a sparse variable's entries to be sorted by column, and SciPy
// writes them in any order.

#include "tailors/io/matlab4.h"

#include <array>
#include <vector>

#include "tailors/io/binary.h"
#include "tailors/io/choose_variable.h"

namespace tailors::internal {
namespace {

constexpr size_t kRecordHeaderBytes = 20;
constexpr Count kLongestVariableName = 256;

struct Matlab4Variable {
  bool big_endian = false;
  bool floating = false;
  size_t element_bytes = 0;
  bool text = false;
  bool sparse = false;
  bool complex = false;
  Count rows = 0;
  Count cols = 0;
  Count name_bytes = 0;
  absl::string_view data;

  // By columns; an imaginary part follows as further columns.
  absl::string_view At(Count row, Count col) const {
    return data.substr((col * rows + row) * element_bytes, element_bytes);
  }
  bool IsZero(Count row, Count col) const {
    return floating ? IsZeroFloat(At(row, col), big_endian)
                    : LoadUnsigned(At(row, col), big_endian) == 0;
  }
  // 0 unless it is a whole number.
  Count Whole(Count row, Count col) const {
    return floating ? LoadWholeFloat(At(row, col), big_endian).value_or(0)
                    : LoadUnsigned(At(row, col), big_endian);
  }
};

// The type's decimal digits are the byte order, 0, the element type and the kind of variable.
std::optional<Matlab4Variable> ParseRecordHeader(absl::string_view bytes) {
  if (bytes.size() < kRecordHeaderBytes) return std::nullopt;
  const bool big_endian = LoadUnsigned(bytes.substr(0, 4), false) >= 100;
  const auto word = [&](size_t i) { return LoadUnsigned(bytes.substr(4 * i, 4), big_endian); };
  const Count type = word(0) - (big_endian ? 1000 : 0);
  constexpr std::array<size_t, 6> kElementBytes = {8, 4, 4, 2, 2, 1};
  const Count name_bytes = word(4);
  if (type / 10 >= kElementBytes.size() || type % 10 > 2 || word(3) > 1 || name_bytes < 2 ||
      name_bytes > kLongestVariableName || bytes.size() < kRecordHeaderBytes + name_bytes ||
      bytes[kRecordHeaderBytes + name_bytes - 1] != 0 || bytes[kRecordHeaderBytes] == 0) {
    return std::nullopt;
  }
  return Matlab4Variable{.big_endian = big_endian,
                         .floating = type / 10 < 2,
                         .element_bytes = kElementBytes[type / 10],
                         .text = type % 10 == 1,
                         .sparse = type % 10 == 2,
                         .complex = word(3) == 1,
                         .rows = word(1),
                         .cols = word(2),
                         .name_bytes = name_bytes,
                         .data = {}};
}

// A table of row, column, value and perhaps imaginary part, whose last line has the size.
absl::StatusOr<Matrix> SparseMatlab4(const Matlab4Variable& table, const ReadOptions& options) {
  if (table.rows == 0 || table.cols < 3 || table.cols > 4)
    return Failure("the sparse variable is corrupt");
  const Count rows = table.Whole(table.rows - 1, 0);
  const Count cols = table.Whole(table.rows - 1, 1);
  TAILORS_RETURN_IF_ERROR(options.CheckSize(rows, cols, table.rows));
  Buffer<Entry> entries;
  for (Count i = 0; i + 1 < table.rows; ++i) {
    const Count row = table.Whole(i, 0) - 1;
    const Count col = table.Whole(i, 1) - 1;
    if (row >= rows || col >= cols)
      return Failure("entry ", i + 1, " is outside the ", rows, " x ", cols, " declared");
    if (options.keep_zeros || !table.IsZero(i, 2) || !table.IsZero(i, table.cols - 1))
      entries.push_back({static_cast<Index>(row), static_cast<Index>(col)});
  }
  return Matrix::FromEntries(static_cast<Index>(rows), static_cast<Index>(cols),
                             std::move(entries));
}

absl::StatusOr<Matrix> DenseMatlab4(const Matlab4Variable& full, const ReadOptions& options) {
  TAILORS_RETURN_IF_ERROR(options.CheckSize(full.rows, full.cols, 0));
  Buffer<Entry> entries;
  for (Index col = 0; col < full.cols && full.rows > 0; ++col) {
    for (Index row = 0; row < full.rows; ++row) {
      if (options.keep_zeros || !full.IsZero(row, col) ||
          (full.complex && !full.IsZero(row, full.cols + col)))
        entries.push_back({row, col});
    }
    TAILORS_RETURN_IF_ERROR(options.CheckSize(full.rows, full.cols, entries.size()));
  }
  return Matrix::FromEntries(static_cast<Index>(full.rows), static_cast<Index>(full.cols),
                             std::move(entries));
}

absl::StatusOr<MatrixFile> ParseMatlab4(absl::string_view bytes, const ReadOptions& options) {
  std::vector<Matlab4Variable> variables;
  std::vector<Candidate> candidates;
  std::vector<std::string> names;
  while (!bytes.empty()) {
    std::optional<Matlab4Variable> variable = ParseRecordHeader(bytes);
    if (!variable) return Failure("the MATLAB file is truncated or corrupt");
    const std::string name(bytes.substr(kRecordHeaderBytes, variable->name_bytes - 1));
    bytes.remove_prefix(kRecordHeaderBytes + variable->name_bytes);
    const Wide size = Wide{variable->rows} * variable->cols * variable->element_bytes *
                      (variable->complex ? 2 : 1);
    if (size > bytes.size()) return Failure("the MATLAB file is truncated: it was cut short");
    variable->data = bytes.substr(0, static_cast<size_t>(size));
    bytes.remove_prefix(variable->data.size());
    names.push_back(name);
    if (variable->text) continue;
    candidates.push_back({name, variable->sparse, variable->rows * variable->cols <= 1});
    variables.push_back(*variable);
  }
  TAILORS_ASSIGN_OR_RETURN(const size_t chosen,
                           ChooseVariable(candidates, options.member, "the MATLAB file"));
  const Matlab4Variable& variable = variables[chosen];
  TAILORS_ASSIGN_OR_RETURN(Matrix matrix, variable.sparse ? SparseMatlab4(variable, options)
                                                          : DenseMatlab4(variable, options));
  MatrixFile file(std::move(matrix), "matlab");
  file.origin.member = candidates[chosen].name;
  std::erase(names, file.origin.member);
  if (options.member.empty()) file.warnings = WarningsOfUnread(file.origin.member, names);
  return file;
}

}  // namespace

bool IsMatlab4(absl::string_view head) { return ParseRecordHeader(head).has_value(); }

absl::StatusOr<MatrixFile> ReadMatlab4(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const std::string bytes, input.ReadAll(options.MemoryBytes() / 2));
  absl::StatusOr<MatrixFile> file = ParseMatlab4(bytes, options);
  if (!file.ok()) return At(input.name(), file.status());
  return file;
}

}  // namespace tailors::internal
