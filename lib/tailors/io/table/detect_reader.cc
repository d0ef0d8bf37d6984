#include "tailors/io/table/detect_reader.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/io/table/find_columns.h"
#include "tailors/io/table/kind.h"
#include "tailors/io/table/metis.h"

namespace tailors::internal {
namespace {

// The neighbours that METIS would find on each of `rows`, after the header's empty list. Nothing
// if one is out of range.
std::vector<std::vector<Count>> NeighboursInMetis(std::span<const TableHead::Row> rows,
                                                  const MetisHeader& header) {
  std::vector<std::vector<Count>> lists(rows.size());
  for (size_t vertex = 1; vertex < rows.size(); ++vertex) {
    const Fields& fields = rows[vertex].fields;
    for (size_t i = header.leading; i < fields.size(); i += header.stride) {
      lists[vertex].push_back(Cell(fields[i]).id.value_or(0));
      if (lists[vertex].back() - 1 >= header.vertices) return {};
    }
  }
  return lists;
}

// In METIS each edge stands on the lines of both its ends.
bool HasMutualNeighbours(const std::vector<std::vector<Count>>& lists) {
  bool any = false;
  for (size_t vertex = 1; vertex < lists.size(); ++vertex) {
    for (const Count other : lists[vertex]) {
      if (other >= lists.size()) continue;
      if (std::count(lists[other].begin(), lists[other].end(), vertex) == 0) return false;
      any = true;
    }
  }
  return any;
}

// Whether the first line is one or two numbers that seem to count the longer lines below, which all
// have one length. A short line may also begin METIS or an adjacency list, and if the sample leaves
// that open, the answer is no.
bool BeginsWithShortLine(const TableSample& sample) {
  const Fields& first = sample.first();
  if (first.size() > 2 || sample.rows().size() < 3 || sample.skipped() > 0 ||
      !sample.FirstRowIsIds())
    return false;
  const TableProfile rest = sample.ProfileBelowFirst();
  if (!rest.steady || rest.width <= first.size()) return false;
  const bool counts_lines = sample.head().whole && Cell(first.back()).id == rest.lines;
  return counts_lines || (first.size() == 1 && !(rest.first_distinct && rest.all_ids()));
}

// Whether the first line is "rows columns entries", above that many lines. If the file is longer
// than the sample, ReadEdges() checks this again.
bool BeginsWithSizeLine(const TableSample& sample) {
  const TableHead& head = sample.head();
  const Fields& first = sample.first();
  if (first.size() != 3 || head.titled || sample.rows().size() < 2 || !sample.FirstRowIsIds())
    return false;
  const TableProfile rest = sample.ProfileBelowFirst();
  const bool unmarked = head.delimiter == kBlanks && !head.declared.hash_comments;
  return rest.steady && rest.width >= 2 &&
         rest.columns[0].largest_id <= Cell(first[0]).id.value_or(0) &&
         rest.columns[1].largest_id <= Cell(first[1]).id.value_or(0) &&
         (head.whole ? Cell(first[2]).id == rest.lines && (unmarked || rest.lines >= 3)
                     : rest.width == 2);
}

absl::Status HasNoIds(const TableSample& sample, absl::string_view advice) {
  return Failure("not a known matrix format, nor an edge list with whole-number ids: found ",
                 Quoted(absl::StrJoin(sample.first(), " ")), ". ", advice);
}

// Whether the table has names above its columns and beside its rows, and is square or too wide for
// a list of edges. Its empty cells are then zeros.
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

// The reader for a table that has mostly words in one of its first two columns. An error advises
// --ids compact only where that flag is enough to read the file.
absl::StatusOr<TableLayout::Reader> DetectAmongWords(const TableSample& sample, Ids ids) {
  using Reader = TableLayout::Reader;
  const TableProfile& profile = sample.profile();
  if (sample.HasAttributes(2)) return Reader::kEdges;
  const bool headed = std::all_of(sample.rows().begin(), sample.rows().end(), [](const auto& row) {
    return absl::EndsWith(row.fields[0], ":") || absl::StrContains(row.fields[0], ": ");
  });
  if (headed && ids != Ids::kCompact) {
    return HasNoIds(sample,
                    "These may be settings, which are no matrix. If each line is a vertex and its "
                    "neighbours, give --format adjacency");
  }
  const bool lists =
      headed ||
      (!profile.steady && (sample.MostlyWords(2) || profile.columns[1].cells < profile.lines));
  if (lists && ids == Ids::kCompact) return Reader::kLists;
  if (lists) {
    return HasNoIds(
        sample, "If each line has the names of a vertex and its neighbours, give --ids compact");
  }
  if (profile.width < 2) {
    return HasNoIds(
        sample,
        absl::StrContains(sample.first()[0], "::")
            ? "Columns that are set off by '::' are not read; replace it, as with sed 's/::/,/g'"
            : "An edge needs two columns");
  }
  if (sample.MostlyWords(2) ? !absl::EndsWithIgnoreCase(sample.first().back(), "directed")
                            : profile.width > 2 && !sample.MostlyWords(0)) {
    return HasNoIds(
        sample,
        "Say which columns hold the edge: --columns 1,3 for head, relation and tail, or "
        "--columns 1,2 for the first two; or give --format adjacency for lists of "
        "neighbours");
  }
  if (sample.MostlyWords(0) != sample.MostlyWords(1) && profile.width > 2) {
    return HasNoIds(sample,
                    "A column of names and then numbers may be a dense table's row labels "
                    "(--columns 2- --format dense) or edges (--columns 1,2 or --columns 2,3)");
  }
  const ColumnProfile& other = profile.columns[sample.MostlyWords(0) ? 1 : 0];
  if (2 * (other.numbers - other.ids) > other.cells)
    return HasNoIds(sample, "These are names with a value each, and no edges");
  if (ids == Ids::kCompact) return Reader::kEdges;
  const bool one_number_each =
      profile.first_distinct && sample.MostlyWords(0) && !sample.MostlyWords(1);
  return HasNoIds(sample, one_number_each
                              ? "These may be settings, which are no matrix. If they are the names "
                                "of vertices, give --ids compact"
                              : "If these are the names of vertices, give --ids compact");
}

}  // namespace

bool BeginsMetis(const TableSample& sample, const std::string& name) {
  if (sample.skipped() > 0 || sample.rows().size() < 3 || !sample.profile().all_ids()) return false;
  std::vector<Count> numbers;
  for (const absl::string_view field : sample.first())
    numbers.push_back(Cell(field).id.value_or(0));
  const absl::StatusOr<MetisHeader> header = ParseMetisHeader(numbers);
  if (!header.ok()) return false;
  const std::vector<std::vector<Count>> lists = NeighboursInMetis(sample.rows(), *header);
  if (lists.empty() || lists.size() - 1 > header->vertices) return false;
  const bool named_so = HasMetisExtension(name);
  const bool regular = lists[1].size() * header->vertices == 2 * header->edges;
  const bool cut = sample.head().whole && lists.size() - 1 < header->vertices;
  if (lists.size() < 4 && !regular) return false;
  if (HasMutualNeighbours(lists)) return !cut || (named_so && regular);
  if (cut || !named_so) return false;
  return regular || (header->edges > header->vertices / 2 && header->leading == 0 &&
                     sample.ProfileBelowFirst().columns[0].largest_id < header->vertices);
}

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
  if (sample.MostlyWords(0) || sample.MostlyWords(1))
    return BeginsWithShortLine(sample) ? MayBeCounted() : DetectAmongWords(sample, ids);
  if (BeginsMetis(sample, name)) return Reader::kLists;
  if (BeginsWithShortLine(sample)) return MayBeCounted();
  if (BeginsWithSizeLine(sample)) return MayLackBanner();
  TAILORS_RETURN_IF_ERROR(DropNumberedHeader(sample, /*must_know=*/true));
  return KindOf(sample.profile(), head.whole);
}

}  // namespace tailors::internal
