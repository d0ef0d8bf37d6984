#include "tailors/io/table/detect_reader.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/io/table/find_columns.h"
#include "tailors/io/table/kind.h"

namespace tailors::internal {
namespace {

// In METIS each edge stands on the lines of both its ends.
bool HasMutualNeighbours(std::span<const TableHead::Row> rows) {
  bool any = false;
  for (size_t vertex = 1; vertex < rows.size(); ++vertex) {
    for (const absl::string_view field : rows[vertex].fields) {
      const Count other = Cell(field).id.value_or(rows.size());
      if (other >= rows.size()) continue;
      if (std::count(rows[other].fields.begin(), rows[other].fields.end(), absl::StrCat(vertex)) ==
          0)
        return false;
      any = true;
    }
  }
  return any;
}

// The first line of a METIS graph whose first vertices all have as many neighbours as it has
// numbers.
bool BeginsRegularMetis(const TableSample& sample, const std::string& name) {
  const Fields& first = sample.first();
  if (first.size() < 2 || first.size() > 4 || sample.skipped() > 0 || sample.rows().size() < 4 ||
      !sample.profile().all_ids())
    return false;
  const Count vertices = Cell(first[0]).id.value_or(0);
  if (sample.profile().columns[0].largest_id != vertices) return false;
  const TableProfile rest = sample.ProfileBelowFirst();
  const auto within = [&](const ColumnProfile& column) {
    return column.zeros == 0 && column.largest_id <= vertices;
  };
  return std::all_of(rest.columns.begin(), rest.columns.end(), within) &&
         (sample.head().whole ? rest.lines == vertices : rest.lines < vertices) &&
         (HasMutualNeighbours(sample.rows()) ||
          (HasExtension(name, ".graph") && Cell(first[1]).id.value_or(0) > vertices / 2 &&
           rest.columns[0].largest_id < vertices));
}

// "rows columns entries" above that many lines. In a longer file, the edge list's reader looks.
bool BeginsWithSizeLine(const TableSample& sample) {
  const TableHead& head = sample.head();
  const Fields& first = sample.first();
  if (first.size() != 3 || head.titled || sample.rows().size() < 2 ||
      !TableProfile(sample.rows().first(1), 0).all_ids())
    return false;
  const TableProfile rest = sample.ProfileBelowFirst();
  const bool unmarked = head.delimiter == kBlanks && !head.declared.hash_comments;
  return rest.steady && rest.width >= 2 &&
         rest.columns[0].largest_id <= Cell(first[0]).id.value_or(0) &&
         rest.columns[1].largest_id <= Cell(first[1]).id.value_or(0) &&
         (head.whole ? Cell(first[2]).id == rest.lines && (unmarked || rest.lines >= 3)
                     : rest.width == 2);
}

absl::Status HasNoIds(const TableSample& sample) {
  return Failure("not a known matrix format, nor an edge list with whole-number ids: found ",
                 Quoted(absl::StrJoin(sample.first(), " ")),
                 ". If these are the names of vertices, give --ids compact");
}

// With names above and beside it, and square or too wide for edges. Empty cells are then zeros.
bool IsPivotTable(const TableSample& sample) {
  const auto has_words = [&](const TableHead::Row& row) {
    return std::any_of(row.fields.begin() + 1, row.fields.end(), [](absl::string_view field) {
      return !field.empty() && !Cell(field).number;
    });
  };
  const TableHead& head = sample.head();
  if (sample.skipped() == 0 || !head.titled ||
      std::any_of(sample.rows().begin(), sample.rows().end(), has_words))
    return false;
  const TableProfile& profile = sample.profile();
  if (head.names.size() <= 4)
    return sample.IsLabelledSquare() && profile.lines + 1 == head.names.size();
  return sample.IsLabelledSquare() ||
         profile.columns[0].numbers + profile.columns[1].numbers < 2 * profile.lines;
}

absl::StatusOr<TableLayout::Reader> DetectAmongWords(const TableSample& sample, Ids ids) {
  using Reader = TableLayout::Reader;
  const TableProfile& profile = sample.profile();
  if (sample.HasAttributes(2)) return Reader::kEdges;
  if (ids != Ids::kCompact) return HasNoIds(sample);
  if (!profile.steady && (sample.MostlyWords(2) || profile.columns[1].cells < profile.lines))
    return Reader::kLists;
  if (sample.MostlyWords(2) && !absl::EndsWithIgnoreCase(sample.first().back(), "directed")) {
    return Failure(
        "there are more than two columns of names: say which hold the edge, as in --columns 1,2, "
        "or give --format adjacency");
  }
  if (sample.MostlyWords(0) != sample.MostlyWords(1) && profile.width > 2) {
    return Failure(
        "a column of names and then numbers may be a table's row labels (--columns 2-) or edges "
        "(--columns 1,2)");
  }
  return Reader::kEdges;
}

}  // namespace

bool IsMarkedAsAdjacency(const TableSample& sample, const std::string& name) {
  const absl::string_view vertex = sample.first()[0];
  const size_t colon = vertex.find(':');
  return sample.head().declared.adjacency_list || HasExtension(name, ".adjlist") ||
         sample.HasAttributes(1) ||
         (colon != absl::string_view::npos && Cell(vertex.substr(0, colon)).id &&
          (colon + 1 == vertex.size() || vertex[colon + 1] == ' '));
}

absl::StatusOr<TableLayout::Reader> DetectReader(TableSample& sample, const std::string& name,
                                                 Ids ids) {
  using Reader = TableLayout::Reader;
  const TableHead& head = sample.head();
  if (IsMarkedAsAdjacency(sample, name)) return Reader::kLists;
  if (head.declared.edge_list) return Reader::kEdges;
  if (HasExtension(name, ".tns") && sample.profile().columns.size() > 3) {
    return Failure(
        "this is a .tns tensor of more than two modes; flatten it to rows and columns, and read "
        "that with --format triplets --ids one");
  }
  if (HasExtension(name, ".mtx") && !head.declared.hash_comments && !head.titled &&
      (head.delimiter == kBlanks || head.delimiter == '\t'))
    return MayLackBanner();
  if (IsPivotTable(sample)) return Reader::kDense;
  if (sample.MostlyWords(0) || sample.MostlyWords(1)) return DetectAmongWords(sample, ids);
  if (BeginsRegularMetis(sample, name)) return Reader::kLists;
  if (BeginsWithSizeLine(sample)) return MayLackBanner();
  TAILORS_RETURN_IF_ERROR(DropNumberedHeader(sample, /*must_know=*/true));
  return KindOf(sample.profile(), head.whole);
}

}  // namespace tailors::internal
