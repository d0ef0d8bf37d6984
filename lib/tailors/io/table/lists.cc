#include "tailors/io/table/lists.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "tailors/io/table/metis.h"
#include "tailors/io/table/number_lines.h"

namespace tailors::internal {
namespace {

// Whether the lines look like CSR's arrays: one of them rises from 0 or 1 by the length of another.
bool HoldsCompressedRows(const NumberLines& lines) {
  for (size_t i = 0; lines.size() <= 6 && i < lines.size(); ++i) {
    const std::span<const Count> offsets = lines[i];
    if (offsets.size() < 3 || offsets[0] > 1 || !std::is_sorted(offsets.begin(), offsets.end()))
      continue;
    for (size_t other = 0; other < lines.size(); ++other) {
      if (other != i && lines[other].size() > 2 &&
          lines[other].size() == offsets.back() - offsets[0])
        return true;
    }
  }
  return false;
}

// "ROWS COLUMNS", and then that many numbers on one line.
bool HoldsFlattenedMatrix(const NumberLines& lines) {
  return lines.size() >= 2 && lines[0].size() == 2 && lines[1].size() > 3 &&
         Wide{lines[0][0]} * lines[0][1] == lines[1].size();
}

// A message about the first line that begins with the same vertex as an earlier one, if any does.
std::optional<std::string> RepeatedHead(const NumberLines& lines) {
  absl::flat_hash_set<Count> heads;
  for (size_t i = 0; i < lines.size(); ++i) {
    if (!lines[i].empty() && !heads.insert(lines[i][0]).second)
      return absl::StrCat("line ", lines.LineNumber(i),
                          " begins with a vertex that has had its line");
  }
  return std::nullopt;
}

// A reason to doubt that `lines` are an adjacency list, if there is one.
std::optional<std::string> DoubtOfAdjacency(const NumberLines& lines) {
  if (std::optional<std::string> repeated = RepeatedHead(lines)) return repeated;
  absl::flat_hash_set<Count> heads;
  absl::flat_hash_set<size_t> lengths;
  for (size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].empty()) continue;
    lengths.insert(lines[i].size());
    heads.insert(lines[i][0]);
  }
  absl::flat_hash_set<Count> sinks;
  for (size_t i = 0; i < lines.size(); ++i) {
    for (const Count vertex : lines[i]) {
      if (!heads.contains(vertex)) sinks.insert(vertex);
    }
  }
  // Some writers give no line to a vertex without neighbours.
  if (sinks.empty() || (lengths.size() > 2 && heads.size() > 4 && sinks.size() <= 2 * heads.size()))
    return std::nullopt;
  return "some neighbours have no line of their own";
}

absl::StatusOr<MatrixFile> AdjacencyList(const NumberLines& lines, const TableLayout& layout,
                                         const VertexNames& names, const ReadOptions& options) {
  Graph graph;
  if (layout.declared.undirected || options.undirected) graph.storage = Storage::kSymmetric;
  for (size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].empty()) continue;
    const Count vertex = lines[i][0];
    graph.listed.push_back(vertex);
    graph.Cover({vertex, vertex});
    for (const Count neighbour : lines[i].subspan(1)) graph.Add({vertex, neighbour});
  }
  absl::StatusOr<MatrixFile> file = layout.named ? names.Number(std::move(graph), options)
                                                 : NumberVertices(std::move(graph), options);
  if (file.ok()) file->origin.format = "adjacency-list";
  return file;
}

bool IsSymmetric(const Matrix& matrix) { return matrix.ByRows() == matrix.ByColumns(); }

// The first line that is longer or shorter than most.
Count FirstOddLine(const NumberLines& lines, size_t width) {
  size_t i = 0;
  while (i + 1 < lines.size() && (lines[i].empty() || lines[i].size() == width)) ++i;
  return lines.LineNumber(i);
}

}  // namespace

absl::StatusOr<MatrixFile> ReadLists(Input& input, const TableLayout& layout,
                                     const ReadOptions& options) {
  VertexNames names;
  TAILORS_ASSIGN_OR_RETURN(const NumberLines lines,
                           NumberLines::Read(input, layout, options, names));
  if (lines.size() == 0) return input.Error("the file holds no list of neighbours");
  if (options.format == Format::kMetis) return MetisGraph(lines, input, options);

  std::optional<std::string> doubt;
  if (options.format != Format::kAdjacency && !layout.declared.adjacency_list) {
    doubt = DoubtOfAdjacency(lines);
    if (!layout.named) {
      absl::StatusOr<MatrixFile> metis = MetisGraph(lines, input, options);
      if (metis.ok() ? IsSymmetric(metis->matrix) || doubt
                     : doubt && HasMetisExtension(input.name()))
        return metis;
      if (doubt && HoldsFlattenedMatrix(lines)) {
        return input.ErrorAt(layout.first_line,
                             "this is the size of a dense matrix whose values are all on the next "
                             "line, which is not read; write a row on each line");
      }
      if (HoldsCompressedRows(lines) && (doubt || lines.size() <= 3)) {
        return input.ErrorAt(layout.first_line,
                             "these lines look like the arrays of a CSR matrix, which are not read "
                             "as text; save the matrix with scipy.sparse.save_npz, or give "
                             "--format adjacency if they are lists of neighbours");
      }
    }
  }
  if (doubt) {
    return input.ErrorAt(
        FirstOddLine(lines, layout.width),
        "the lines differ in their numbers of columns, so this may be no edge list (--format edges "
        "reads the first two; --format counted takes the top line as counts). Nor is it plainly "
        "an adjacency list (--format adjacency), since ",
        *doubt, "; nor a whole METIS graph (--format metis says why)");
  }
  absl::StatusOr<MatrixFile> file = AdjacencyList(lines, layout, names, options);
  if (!file.ok()) return At(input.name(), file.status());
  file->Warn(layout.warnings);
  if (const auto repeated =
          options.format == Format::kAdjacency ? RepeatedHead(lines) : std::nullopt)
    file->warnings.push_back(*repeated + ", so this may be no adjacency list");
  return file;
}

}  // namespace tailors::internal
