#include "tailors/io/table/layout.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "tailors/io/table/detect_reader.h"
#include "tailors/io/table/find_columns.h"
#include "tailors/io/table/kind.h"

namespace tailors::internal {
namespace {

// "VERTICES EDGES", on one line or two; or only the vertices.
absl::Status TakeCounts(TableSample& sample, Declarations& declared) {
  const std::span<const TableHead::Row> rows = sample.rows();
  Fields counts = rows[0].fields;
  const bool two_lines = counts.size() == 1 && rows.size() > 2 && rows[1].fields.size() == 1;
  if (two_lines) counts.push_back(rows[1].fields[0]);
  if (counts.size() > 2 || !Cell(counts[0]).id || !Cell(counts.back()).id || rows.size() == 1) {
    return Failure(
        "--format counted needs the numbers of vertices and edges here, and edges below");
  }
  declared.rows = declared.cols = Cell(counts[0]).id.value_or(0);
  if (counts.size() == 2) declared.edges = Cell(counts[1]).id;
  declared.counts_line = rows[0].line;
  sample.DropRow();
  if (two_lines) sample.DropRow();
  return absl::OkStatus();
}

class LayoutChooser {
 public:
  LayoutChooser(const TableHead& head, const std::string& name, const ReadOptions& options)
      : head_(head), name_(name), options_(options), sample_(head) {}

  absl::StatusOr<TableLayout> Choose() {
    layout_.delimiter = head_.delimiter;
    layout_.declared = head_.declared;
    if (options_.format == Format::kCounted)
      TAILORS_RETURN_IF_ERROR(TakeCounts(sample_, layout_.declared));
    TAILORS_ASSIGN_OR_RETURN(given_, FindColumns(sample_, options_.columns));
    TAILORS_ASSIGN_OR_RETURN(layout_.reader, ChooseReader());
    layout_.first_line = sample_.rows()[0].line;
    layout_.skipped = sample_.skipped();
    layout_.width = layout_.skipped + sample_.profile().width;
    if (layout_.reader == Reader::kEdges) TAILORS_RETURN_IF_ERROR(DescribeEdges());
    if (layout_.reader == Reader::kLists) TAILORS_RETURN_IF_ERROR(DescribeLists());
    if (layout_.reader == Reader::kDense && layout_.skipped > 0 && head_.titled) {
      layout_.empty_is_zero = true;  // As in a pivot table.
      layout_.width = std::max(layout_.width, head_.names.size());
    }
    return layout_;
  }

 private:
  using Reader = TableLayout::Reader;

  absl::StatusOr<Reader> ChooseReader() {
    switch (options_.format) {
      case Format::kDetect:
        return given_ ? Reader::kEdges : DetectReader(sample_, name_, options_.ids);
      case Format::kEdgeIndex:
        return Reader::kFewRows;
      case Format::kAdjacency:
      case Format::kMetis:
        return Reader::kLists;
      case Format::kDense:
        if (head_.titled && sample_.skipped() == 0 && sample_.MostlyWords(0))
          sample_.SkipColumns(1);
        TAILORS_RETURN_IF_ERROR(DropNumberedHeader(sample_, /*must_know=*/false));
        return Reader::kDense;
      default:
        TAILORS_RETURN_IF_ERROR(DropNumberedHeader(sample_, /*must_know=*/false));
        return Reader::kEdges;
    }
  }

  absl::Status DescribeLists() {
    if (sample_.HasAttributes(1)) {
      return Failure(
          "this is networkx's multiline adjacency list, which is not read; write the graph with "
          "write_edgelist or write_adjlist");
    }
    if (layout_.skipped > 0)
      return Failure(
          "the lines differ in their numbers of columns; --format edges reads the first two after "
          "the row index");
    layout_.declared.adjacency_list = IsMarkedAsAdjacency(sample_, name_);
    layout_.named =
        options_.format != Format::kMetis &&
        std::any_of(sample_.rows().begin(), sample_.rows().end(), [](const TableHead::Row& row) {
          return !Cell(row.fields[0].substr(0, row.fields[0].find(':'))).number;
        });
    return absl::OkStatus();
  }

  absl::Status AssignRoles() {
    ColumnRoles& roles = layout_.roles;
    roles = given_.value_or(ColumnRoles().Shifted(layout_.skipped));
    for (size_t i = 2; !given_ && i < sample_.first().size(); ++i) {
      const absl::string_view field = sample_.first()[i];
      if (SaysUndirected(field) || absl::EqualsIgnoreCase(field, "directed")) roles.type = i;
    }
    const bool detected = options_.format == Format::kDetect;
    if (detected && HasExtension(name_, ".tns"))
      layout_.declared.ids_from_one = layout_.matrix = true;
    layout_.matrix |= options_.format == Format::kTriplets || (detected && roles.value);
    if (!layout_.matrix) {
      roles.value.reset();
    } else if (!roles.value) {
      roles.value = roles.weight;
      if (!given_ && sample_.profile().width > 2) roles.value = layout_.skipped + 2;
    }
    if (!given_ || roles.needed() <= layout_.width) return absl::OkStatus();
    return Failure(options_.columns.empty() ? "the header" : "--columns", " calls for column ",
                   roles.needed(), ", but the lines have ", layout_.width);
  }

  absl::Status DescribeEdges() {
    TAILORS_RETURN_IF_ERROR(AssignRoles());
    const TableProfile& profile = sample_.profile();
    const size_t from = layout_.roles.from - layout_.skipped;
    const size_t to = layout_.roles.to - layout_.skipped;
    layout_.named = options_.ids == Ids::kCompact
                        ? profile.columns[from].words() + profile.columns[to].words() > 0
                        : options_.FileChoosesIds() && (given_ || sample_.HasAttributes(2)) &&
                              (sample_.MostlyWords(from) || sample_.MostlyWords(to));
    layout_.assumed = options_.format == Format::kDetect && !given_ && !head_.declared.edge_list &&
                      !layout_.named;
    for (size_t i = layout_.skipped; !given_ && options_.format == Format::kDetect &&
                                     i < std::min(layout_.skipped + 2, head_.names.size());
         ++i) {
      if (NamesNoVertex(head_.names[i]))
        return Failure("column ", i + 1, " is called ", Quoted(head_.names[i]),
                       ", so it seems to hold a row index or values, and no vertices; say which "
                       "columns do with --columns");
    }
    if (given_ && head_.titled)
      layout_.width = std::max(profile.steady ? layout_.width : 0, head_.names.size());
    layout_.may_be_wider =
        options_.format != Format::kDetect || !options_.columns.empty() || head_.declared.konect;
    layout_.may_be_narrower = layout_.may_be_wider || given_;
    layout_.pointed_ids = head_.delimiter != ';' && profile.columns[from].all_pointed();
    layout_.may_be_indexed = MayHaveRowIndex(profile);

    if (layout_.assumed && !layout_.matrix && profile.width == 3 && profile.columns[2].zeros > 0) {
      layout_.warnings.emplace_back(
          "read as a graph, whose edges count even where the third column is 0; --format triplets "
          "reads rows, columns and values, and drops zeros");
    }
    if (layout_.named && !given_ && !head_.titled && FirstLineStandsApart()) {
      layout_.warnings.push_back(
          absl::StrCat("line ", layout_.first_line,
                       " was read as an edge. If it is a header, give its two names to --columns"));
    }
    return absl::OkStatus();
  }

  // Whether neither of its names comes again.
  bool FirstLineStandsApart() const {
    const Fields& first = sample_.first();
    const auto repeats = [&](const TableHead::Row& row) {
      return std::find_first_of(row.fields.begin(), row.fields.end(), first.begin(),
                                first.begin() + 2) != row.fields.end();
    };
    return first.size() >= 2 && sample_.rows().size() >= 4 && !sample_.HasAttributes(2) &&
           std::none_of(sample_.rows().begin() + 1, sample_.rows().end(), repeats);
  }

  const TableHead& head_;
  const std::string& name_;
  const ReadOptions& options_;
  TableSample sample_;
  std::optional<ColumnRoles> given_;  // By the header or by --columns.
  TableLayout layout_;
};

}  // namespace

absl::StatusOr<TableLayout> TableLayout::Choose(const TableHead& head, const Input& input,
                                                const ReadOptions& options) {
  absl::StatusOr<TableLayout> layout = LayoutChooser(head, input.name(), options).Choose();
  if (!layout.ok()) return At(input.Place(head.rows[0].line), layout.status());
  return layout;
}

absl::Status MayLackBanner() {
  return Failure(
      "there is no %%MatrixMarket banner, so this line could be a size line or an edge; add the "
      "banner, or say which with --format mtx or --format edges");
}

}  // namespace tailors::internal
