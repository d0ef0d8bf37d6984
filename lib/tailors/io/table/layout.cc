// Chooses how to read a table from a sample of its first lines. Dense tables with a size line or
// with packed rows are looked for first. Otherwise the columns are found (find_columns.h), the
// reader is chosen by the format setting or detected (detect_reader.h), and the details that this
// reader needs are filled in.

#include "tailors/io/table/layout.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "tailors/io/table/detect_reader.h"
#include "tailors/io/table/find_columns.h"
#include "tailors/io/table/kind.h"
#include "tailors/io/table/packed_rows.h"

namespace tailors::internal {
namespace {

// Takes the counts off the top of the sample: "VERTICES EDGES", on one line or two. If there is
// only one number, ReadEdges() decides which of the two it counts.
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

// The rows of a dense table of `cols` columns, if the first line is its size: "ROWS COLUMNS" in
// either order, perhaps with the nonzeros after them, or one number for a square.
std::optional<Count> DeclaredRows(const TableSample& sample, Count cols) {
  const Fields& first = sample.first();
  if (first.size() > 3 || sample.rows().size() < 2 || !sample.FirstRowIsIds()) return std::nullopt;
  const Count one = Cell(first[0]).id.value_or(0);
  const Count other = Cell(first[first.size() == 1 ? 0 : 1]).id.value_or(0);
  if (other != cols && one != cols) return std::nullopt;
  return other == cols ? one : other;
}

// Whether the table has that many rows below its size line, as far as its sample shows.
bool HasRows(const TableSample& sample, std::optional<Count> rows) {
  const Count lines = sample.rows().size() - 1;
  return sample.head().whole ? lines == rows : lines < rows;
}

// The answer of DeclaredRows(), if the lines below look more like a dense table of that size than
// like edges or METIS under a line of counts.
std::optional<Count> RowsUnderSizeLine(const TableSample& sample, bool dense) {
  const bool steady = sample.profile().steady;
  if (sample.rows().size() < 2 || sample.skipped() > 0 || (steady && sample.profile().width != 2))
    return std::nullopt;
  const TableProfile rest = sample.ProfileBelowFirst();
  const std::optional<Count> rows = DeclaredRows(sample, rest.width);
  if (!rows || !rest.steady || !rest.all_numbers() || rest.width < sample.first().size())
    return std::nullopt;
  const bool fits = HasRows(sample, rows);
  if (steady) {
    // In a table of two columns the size line is as wide as a row. It stands out only if the rows
    // hold fractions.
    const bool fractions = !rest.columns[0].all_ids() && !rest.columns[1].all_ids();
    return fits && fractions ? rows : std::nullopt;
  }
  if (dense || (rest.width > 2 && IsMostlyZeros(rest) && (rest.width > 3 || rows != 3)))
    return rows;
  const bool counts_edges = !sample.head().whole || Cell(sample.first().back()).id == rest.lines;
  const bool too_wide = rest.width > 3 || (rest.width == 3 && !counts_edges);
  return fits && too_wide && (sample.first().size() < 3 || !rest.all_ids()) ? rows : std::nullopt;
}

// The rows under "ROWS COLUMNS", if each has a label before its values, as word2vec writes them.
std::optional<Count> LabelledRowsUnderSizeLine(const TableSample& sample) {
  if (sample.first().size() != 2 || sample.rows().size() < 3 || sample.skipped() > 0)
    return std::nullopt;
  const std::optional<Count> rows = Cell(sample.first()[0]).id;
  if (!HasRows(sample, rows)) return std::nullopt;
  const TableProfile values(sample.rows().subspan(1), 1);
  return values.steady && values.width > 2 && Cell(sample.first()[1]).id == values.width &&
                 values.all_numbers() && !values.all_ids() &&
                 (values.columns[0].pointed > 0 || values.columns[0].often_zero())
             ? rows
             : std::nullopt;
}

class LayoutChooser {
 public:
  LayoutChooser(const TableHead& head, const std::string& name, const ReadOptions& options)
      : head_(head), name_(name), options_(options), sample_(head) {}

  absl::StatusOr<TableLayout> Choose() {
    layout_.delimiter = head_.delimiter;
    layout_.declared = head_.declared;
    if (options_.columns.empty() && options_.format != Format::kDense &&
        NamesLayerSizes(head_.names) && !sample_.IsLabelledSquare()) {
      return Failure(
          "this is a table of layers' sizes, not a matrix: it does not say where any nonzero is. "
          "Give the layers' weights, or make a matrix of such a size with 'tailors generate'");
    }
    TAILORS_ASSIGN_OR_RETURN(const bool described, DescribeUnusualDense());
    if (described) return layout_;
    if (options_.format == Format::kCounted)
      TAILORS_RETURN_IF_ERROR(TakeCounts(sample_, layout_.declared));
    TAILORS_ASSIGN_OR_RETURN(given_, FindColumns(sample_, options_.columns));
    const std::optional<size_t> last =
        ParseColumnRange(options_.columns).value_or(ColumnRange()).last;
    TAILORS_ASSIGN_OR_RETURN(layout_.reader, last ? Reader::kDense : ChooseReader());
    layout_.first_line = sample_.rows()[0].line;
    layout_.skipped = sample_.skipped();
    layout_.width = layout_.skipped + sample_.profile().width;
    if (layout_.reader == Reader::kEdges) TAILORS_RETURN_IF_ERROR(DescribeEdges());
    if (layout_.reader == Reader::kLists) TAILORS_RETURN_IF_ERROR(DescribeLists());
    if (layout_.reader == Reader::kDense && layout_.skipped > 0 && head_.titled) {
      layout_.empty_is_zero = true;  // As in a pivot table.
      layout_.width = std::max(layout_.width, head_.names.size());
    }
    if (last > layout_.width)
      return Failure("--columns calls for column ", *last, ", but the lines have ", layout_.width);
    layout_.dropped = layout_.width - last.value_or(layout_.width);
    return layout_;
  }

 private:
  using Reader = TableLayout::Reader;

  // Fills in the layout of a dense table that has each row in one field, or that has a size line.
  // Returns false for any other table.
  absl::StatusOr<bool> DescribeUnusualDense() {
    const bool dense = options_.format == Format::kDense;
    const bool detected = options_.format == Format::kDetect;
    const bool open = dense || (detected && !RolesOf(head_.names) && !head_.declared.edge_list &&
                                !IsMarkedAsAdjacency(sample_, name_));
    if (dense || detected) layout_.packed = ParseOneColumn(options_.columns, head_.names);
    if (open && options_.columns.empty()) {
      TAILORS_ASSIGN_OR_RETURN(layout_.packed, FindPackedColumn(sample_, dense));
    }
    // The first line may be a header or a size, and the last a total.
    const TableHead::Row& usual = sample_.rows()[sample_.rows().size() / 2];
    std::optional<Count> rows;
    if (layout_.packed) {
      TAILORS_ASSIGN_OR_RETURN(rows, DescribePacked(usual.fields));
    } else {
      if (options_.columns.empty() && (dense || !BeginsMetis(sample_, name_)))
        rows = RowsUnderSizeLine(sample_, dense);
      if (!rows && open && options_.columns.empty()) {
        rows = LabelledRowsUnderSizeLine(sample_);
        if (rows) layout_.skipped = 1;
      }
      if (rows && !open && !detected) {
        layout_.warnings.emplace_back(
            "the first line gives the size of the table below it, so this seems to be a dense "
            "matrix, which --format dense reads");
      }
      if (!rows || !open) return false;
      layout_.width = usual.fields.size();
    }
    if (rows) {
      layout_.sized = true;
      layout_.declared.rows = *rows;
      layout_.declared.counts_line = sample_.rows()[0].line;
      sample_.DropRow();
    }
    layout_.reader = Reader::kDense;
    layout_.delimiter = usual.delimiter;
    layout_.first_line = sample_.rows()[0].line;
    return true;
  }

  // Fills in the layout for rows that are each in one field, on lines like `usual`. Returns the
  // number of rows, if the first line gives it.
  absl::StatusOr<std::optional<Count>> DescribePacked(const Fields& usual) {
    const size_t column = layout_.packed.value_or(0);
    if (!HoldsPackedRows(sample_, column)) {
      return Failure(
          "column ", column + 1,
          " does not hold a whole row of a dense matrix on every line; an edge needs two "
          "columns, as in --columns 1,2");
    }
    layout_.width = UsualPackedWidth(sample_, column);
    if (usual.size() > 1 && options_.columns.empty()) {
      layout_.warnings.push_back(absl::StrCat("read the rows from column ", column + 1,
                                              ", in the order of the lines, and passed over ",
                                              usual.size() - 1, " more; see --columns"));
    }
    const Fields& first = sample_.first();
    Fields first_values;
    if (first.size() == usual.size()) UnpackRow(first[column], first_values);
    const auto is_number = [](absl::string_view field) { return Cell(field).number; };
    if (sample_.rows().size() > 1 && std::none_of(first.begin(), first.end(), is_number) &&
        std::none_of(first_values.begin(), first_values.end(), is_number)) {
      sample_.DropRow();  // A header that TableHead::Read() did not recognise.
      return std::nullopt;
    }
    return first_values.size() == layout_.width ? std::nullopt
                                                : DeclaredRows(sample_, layout_.width);
  }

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
    layout_.matrix |=
        options_.format == Format::kTriplets || (detected && (roles.value || roles.two_kinds));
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
    layout_.may_be_two_kinds =
        options_.format == Format::kDetect && !layout_.matrix && !head_.declared.edge_list &&
        (!given_ || !RolesOf(head_.names)) && layout_.roles.needed() <= head_.names.size() &&
        NameDifferentThings(head_.names[layout_.roles.from], head_.names[layout_.roles.to]);
    if (layout_.roles.two_kinds && options_.columns.empty() && from > to) {
      layout_.warnings.push_back(absl::StrCat("column ", from + 1, " gave the rows; --columns ",
                                              to + 1, ",", from + 1, " reads the transpose"));
    }
    if (!given_ && !layout_.matrix && !head_.declared.edge_list && MayBeTriples(profile)) {
      layout_.warnings.emplace_back(
          "the second column has few ids and the third many, so these may be the heads, relations "
          "and tails of a knowledge graph; --columns 1,3 then reads its edges, and --columns 1,2 "
          "confirms this reading");
    }
    WarnOfOddLines();
    if (layout_.named && !given_ && !head_.titled && FirstLineStandsApart()) {
      layout_.warnings.push_back(
          absl::StrCat("line ", layout_.first_line,
                       " was read as an edge. If it is a header, give its two names to --columns"));
    }
    return absl::OkStatus();
  }

  // A flag makes edges of lines that would otherwise be refused, and that may be something else.
  void WarnOfOddLines() {
    const TableProfile& profile = sample_.profile();
    const size_t from = layout_.roles.from;
    const size_t to = layout_.roles.to;
    const bool few_names = layout_.named && !sample_.MostlyWords(from - layout_.skipped) &&
                           !sample_.MostlyWords(to - layout_.skipped);
    const bool forced = options_.format != Format::kDetect && !given_ && !head_.declared.konect;
    for (const TableHead::Row& row : sample_.rows()) {
      const Fields& fields = row.fields;
      if (fields.size() <= std::max(from, to)) continue;
      if (few_names && !(Cell(fields[from]).number && Cell(fields[to]).number)) {
        layout_.warnings.push_back(absl::StrCat("line ", row.line,
                                                " has words where most lines have ids, and was "
                                                "read as an edge; remove it if it is none"));
        return;
      }
      if (forced && fields.size() != layout_.skipped + profile.width) {
        layout_.warnings.push_back(absl::StrCat("line ", row.line, " has ", fields.size(),
                                                " columns where most have ",
                                                layout_.skipped + profile.width,
                                                ", and was read as one edge; that is wrong if it "
                                                "holds counts or a list of neighbours"));
        return;
      }
    }
  }

  // Whether neither of the first line's two names comes again in the sample.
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

absl::Status MayBeCounted() {
  return Failure(
      "this line is shorter than those below it. If it counts their vertices or edges, give "
      "--format counted; if it is the size of a dense table, --format dense; or else remove it");
}

absl::Status MayLackBanner() {
  return Failure(
      "there is no %%MatrixMarket banner, so this line could be a size line or an edge; add the "
      "banner, or say which with --format mtx or --format edges");
}

}  // namespace tailors::internal
