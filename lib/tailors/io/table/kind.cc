// Text without a banner is an edge list only on evidence. The first two columns of an edge list are
// ids: whole, seldom 0, and unlike the columns after them. A matrix written in full has columns
// that are all alike, and mostly zeros if it is sparse.

#include "tailors/io/table/kind.h"

#include <algorithm>

namespace tailors::internal {
namespace {

// An edge with its weight, its time and a few labels has no more columns than this.
constexpr size_t kWidestEdges = 8;
constexpr Count kEarliestTimestamp = 100'000'000;  // 1973, in seconds.

bool AnyColumn(const TableProfile& table, bool (*test)(const ColumnProfile&), size_t first = 0) {
  const auto columns = std::span(table.columns).first(table.width).subspan(first);
  return std::any_of(columns.begin(), columns.end(), test);
}

bool HoldsVertices(const ColumnProfile& column) { return column.all_ids() && !column.often_zero(); }

// An edge list has the edge (0, 0) once at most.
bool RepeatsZeroPair(const TableProfile& table) {
  return table.zero_pairs >= 2 && 10 * table.zero_pairs >= table.lines;
}

bool HasManyZeros(const TableProfile& table) {
  return 10 * table.Total(&ColumnProfile::zeros) >= 3 * table.Total(&ColumnProfile::cells);
}

bool IsZerosAndOnes(const TableProfile& table) {
  // True and False are numbers, but no ids.
  return !AnyColumn(table, [](const ColumnProfile& column) {
    return column.largest_id > 1 || (!column.all_ids() && (column.ids > 0 || column.pointed > 0));
  });
}

// Whether a good share of the column cannot be ids. One or two that cannot are only faults.
bool HoldsValues(const ColumnProfile& column) {
  const Count others = column.numbers - column.ids;
  return others > column.grouped && 2 * others >= column.cells - column.zeros;
}

// The columns of a matrix hold the same kind of number. Those of an edge list do not.
bool ColumnsAreAlike(const TableProfile& table) {
  const ColumnProfile& first = table.columns[0];
  return std::all_of(table.columns.begin(),
                     table.columns.begin() + static_cast<ptrdiff_t>(table.width),
                     [&](const ColumnProfile& column) {
                       return column.all_ids() && column.all_pointed() == first.all_pointed() &&
                              !column.constant && column.largest_id / 4 <= first.largest_id &&
                              first.largest_id / 4 <= column.largest_id;
                     });
}

bool HasIdsThenFractions(const TableProfile& table) {
  const auto plain_ids = [](const ColumnProfile& column) {
    return column.all_ids() && column.pointed == 0;
  };
  return table.width > 2 && plain_ids(table.columns[0]) && plain_ids(table.columns[1]) &&
         !RepeatsZeroPair(table) &&
         !AnyColumn(
             table, [](const ColumnProfile& column) { return !column.all_pointed(); }, 2);
}

bool IsDenseTable(const TableProfile& table) {
  const std::vector<ColumnProfile>& columns = table.columns;
  if (table.width <= 3) {
    return (table.width == 3 && IsZerosAndOnes(table) && columns[2].zeros > 0 && table.lines > 1) ||
           (table.lines > 1 &&
            !AnyColumn(table, [](const ColumnProfile& column) { return !HoldsValues(column); }));
  }
  if (IsMostlyZeros(table) || IsZerosAndOnes(table)) return true;
  if (HoldsValues(columns[0]) || HoldsValues(columns[1])) {
    // Unless a weight stands before two ids.
    return table.width > 4 || std::count_if(columns.begin(), columns.end(), HoldsVertices) < 2;
  }
  return table.width > kWidestEdges &&
         (HasManyZeros(table) || ColumnsAreAlike(table) || !columns[0].all_ids() ||
          !columns[1].all_ids() || (columns[0].all_pointed() && columns[1].all_pointed()));
}

bool MayBeDenseTable(const TableProfile& table) {
  const std::vector<ColumnProfile>& columns = table.columns;
  if (table.width == 2) return RepeatsZeroPair(table);
  const bool zeros_throughout = columns[0].zeros + columns[1].zeros > 0 && HasManyZeros(table);
  if (table.width == 3) {
    return RepeatsZeroPair(table) ||
           (table.lines >= 3 && zeros_throughout && columns[2].zeros > 0 &&
            10 * (columns[0].zeros + columns[1].zeros) >= table.lines);
  }
  return (table.lines > 1 && ColumnsAreAlike(table)) ||
         (zeros_throughout && 10 * (columns[0].zeros + columns[1].zeros) >= table.lines) ||
         (table.width > kWidestEdges && table.all_ids());
}

// FROSTT's "i j k value": ids from 1, then fractions, or a third id that tells apart what two do
// not.
bool MayBeTensor(const TableProfile& table) {
  const auto modes = std::span(table.columns).first(table.width - 1);
  return table.width >= 4 &&
         (table.repeated_pairs > 0 || table.columns[table.width - 1].all_pointed()) &&
         table.lines > 3 && !table.columns[2].constant &&
         std::all_of(
             modes.begin(), modes.end(),
             [](const ColumnProfile& column) { return column.all_ids() && column.zeros == 0; }) &&
         !AnyColumn(
             table,
             [](const ColumnProfile& column) {
               return column.ids > 0 && column.smallest_id >= kEarliestTimestamp;
             },
             2);
}

// As in Cora's .content: an id, features that are 0 or 1, and perhaps a label.
bool MayBeFeaturesOfIds(const TableProfile& table) {
  if (table.width <= kWidestEdges || !table.first_distinct || table.lines < 3 ||
      table.columns[0].zeros > 1 || !table.columns[0].all_ids())
    return false;
  const auto features = std::span(table.columns).subspan(1, table.width - 2);
  return std::all_of(features.begin(), features.end(), [](const ColumnProfile& column) {
    return column.all_ids() && column.largest_id <= 1;
  });
}

bool MayBeginWithWeight(const TableProfile& table) {
  return table.width >= 3 && table.lines >= 5 && table.columns[0].constant &&
         table.repeated_pairs > 0 && table.columns[2].all_ids() && !table.columns[2].constant &&
         table.columns[2].smallest_id < kEarliestTimestamp;
}

}  // namespace

bool IsMostlyZeros(const TableProfile& profile) {
  return RepeatsZeroPair(profile) || (HasManyZeros(profile) && profile.columns[0].often_zero() &&
                                      profile.columns[1].often_zero());
}

bool MayHaveRowIndex(const TableProfile& profile) {
  const ColumnProfile& third = profile.columns[2];
  return profile.width > 2 && profile.first_distinct && third.all_ids() && !third.constant &&
         (third.smallest_id < kEarliestTimestamp ||
          profile.columns[1].largest_id >= kEarliestTimestamp);
}

bool MayBeTriples(const TableProfile& profile) {
  const std::vector<ColumnProfile>& columns = profile.columns;
  return profile.width == 3 && profile.all_ids() && columns[2].smallest_id < kEarliestTimestamp &&
         !columns[2].constant &&
         columns[1].largest_id < std::min(columns[0].largest_id, columns[2].largest_id) / 4;
}

absl::Status MayBeIndexed(const char* otherwise) {
  return Failure(
      "the first column numbers the lines, so it may be a row index, which --columns 2- passes "
      "over; or the vertices of an adjacency list (--format adjacency); or ",
      otherwise);
}

absl::StatusOr<TableLayout::Reader> KindOf(const TableProfile& profile, bool whole_file) {
  using Reader = TableLayout::Reader;
  if (!profile.steady && profile.all_ids()) return Reader::kLists;
  if (profile.width < 2 || (whole_file && profile.lines == 1 && profile.width > 4)) {
    return Failure("this is one ", profile.width < 2 ? "column" : "line",
                   " of numbers: a vector, or a flattened matrix that has lost its shape. Write a "
                   "row on each line; --format dense reads it as a matrix of one ",
                   profile.width < 2 ? "column" : "row");
  }
  if (MayBeFeaturesOfIds(profile)) {
    return Failure(
        "the first column seems to number the lines, as a row index does, and the last may be a "
        "label. --columns 2- passes over the first, and --columns 2-",
        profile.width - 1, " over both; --format dense reads every column");
  }
  if (!profile.all_numbers()) {
    const bool begins_with_bits = profile.width > kWidestEdges &&
                                  profile.columns[0].largest_id <= 1 &&
                                  profile.columns[1].largest_id <= 1;
    return begins_with_bits || (profile.width > 3 && IsMostlyZeros(profile)) ? Reader::kDense
                                                                             : Reader::kEdges;
  }
  if (HasIdsThenFractions(profile)) return Reader::kEdges;
  if (whole_file && profile.lines <= 3 && profile.width > 4 && profile.steady)
    return Reader::kFewRows;

  const bool dense = IsDenseTable(profile);
  if (profile.first_counts && profile.lines >= 3 && (dense || profile.width > 4)) {
    return MayBeIndexed("data (--format dense, or --format edges)");
  }
  if (dense) return Reader::kDense;
  if (MayBeTensor(profile)) {
    return Failure("this may be a tensor of ", profile.width - 1,
                   " modes, as in a .tns file, which must be flattened to a matrix first; or a "
                   "dense matrix (--format dense); or edges that have ",
                   profile.width - 2, " more columns (--format edges)");
  }
  if (MayBeginWithWeight(profile)) {
    return Failure(
        "the first column never changes, so it may be a weight (--columns 2,3) or a vertex "
        "(--format edges)");
  }
  if (MayBeDenseTable(profile)) {
    return Failure(
        "this table of ", profile.width,
        " columns may be a dense matrix (--format dense), or a list of edges (--format edges) or "
        "of entries (--format triplets)",
        profile.lines <= 3 && profile.width > 3 ? ", or an edge index (--format edge-index)" : "");
  }
  return Reader::kEdges;
}

}  // namespace tailors::internal
