#include "tailors/io/dimacs.h"

#include <array>

#include "absl/algorithm/container.h"
#include "tailors/io/line_pipeline.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr std::array<absl::string_view, 6> kUsualKinds = {"sp", "edge", "col", "max", "min", "asn"};

struct DimacsProblem {
  std::string kind;
  Count vertices = 0;
  Count edges = 0;
};

bool IsDimacsComment(absl::string_view line) {
  const absl::string_view word = NextWord(line);
  return word.empty() || word[0] == 'c';
}

// Takes the first line that is not a comment off `text`. It is empty if there is none.
absl::string_view TakeLineAfterComments(absl::string_view& text) {
  while (!text.empty()) {
    const absl::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (!IsDimacsComment(line)) return line;
  }
  return {};
}

std::optional<DimacsProblem> ParseProblem(absl::string_view line) {
  if (NextWord(line) != "p") return std::nullopt;
  const absl::string_view kind = NextWord(line);
  const std::optional<Count> vertices = ParseWhole(NextWord(line));
  const std::optional<Count> edges = ParseWhole(NextWord(line));
  if (!vertices || !edges) return std::nullopt;
  return DimacsProblem{std::string(kind), *vertices, *edges};
}

// Takes the letter that says what a line is. An edge's line may leave out its "e".
absl::string_view TakeMark(absl::string_view& line) {
  return IsDigit(Trim(line)[0]) ? "e" : NextWord(line);
}

bool IsAboutAVertex(absl::string_view mark) {
  return mark == "n" || mark == "v" || mark == "d" || mark == "x";
}

// Skips to the first edge, and returns whether it is undirected.
absl::StatusOr<bool> FirstEdgeIsUndirected(Input& input) {
  for (;; input.SkipLine()) {
    TAILORS_ASSIGN_OR_RETURN(std::optional<absl::string_view> line, input.PeekLine());
    if (!line) return false;
    if (IsDimacsComment(*line)) continue;
    const absl::string_view mark = TakeMark(*line);
    if (!IsAboutAVertex(mark)) return mark == "e";
  }
}

struct DimacsBatch {
  Buffer<Entry> entries;
  Count lines = 0;
  bool undirected = false;
};

void ParseDimacs(Count vertices, Chunk& chunk, DimacsBatch& batch) {
  batch.entries.clear();
  batch.lines = 0;
  batch.undirected = false;
  for (size_t i = 0; i < chunk.lines(); ++i) {
    absl::string_view line = chunk.Line(i);
    if (IsDimacsComment(line)) continue;
    const absl::string_view mark = TakeMark(line);
    if (IsAboutAVertex(mark)) continue;
    const Count from = ParseWhole(NextWord(line)).value_or(0);
    const Count to = ParseWhole(NextWord(line)).value_or(0);
    if ((mark != "a" && mark != "e") || from - 1 >= vertices || to - 1 >= vertices) {
      return chunk.Fail(i, absl::StrCat("expected 'a' or 'e' and two vertices from 1 to ", vertices,
                                        ", found ", Quoted(chunk.Line(i))));
    }
    ++batch.lines;
    const Entry entry{static_cast<Index>(from - 1), static_cast<Index>(to - 1)};
    batch.entries.push_back(entry);
    if (mark == "a") continue;
    batch.entries.push_back({entry.col, entry.row});
    batch.undirected = true;
  }
}

absl::StatusOr<DimacsProblem> ReadProblem(Input& input) {
  for (;; input.SkipLine()) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<absl::string_view> line, input.PeekLine());
    if (line && IsDimacsComment(*line)) continue;
    const std::optional<DimacsProblem> problem = ParseProblem(line.value_or(""));
    if (!problem) return input.ErrorAt(input.line(), "expected 'p KIND vertices edges'");
    if (problem->kind == "cnf" || problem->kind == "wcnf") {
      return input.ErrorAt(input.line(),
                           "this is a DIMACS formula, not a graph; write its clauses and variables "
                           "as rows and columns, and read those with --format triplets");
    }
    return *problem;
  }
}

}  // namespace

bool IsDimacs(absl::string_view head) {
  const absl::string_view problem = TakeLineAfterComments(head);
  if (ParseProblem(problem)) return true;
  // A faulty "p" line before an edge must be reported, and not taken for a table's header.
  absl::string_view words = problem;
  absl::string_view edge = TakeLineAfterComments(head);
  const absl::string_view mark = NextWord(edge);
  return NextWord(words) == "p" && absl::c_linear_search(kUsualKinds, NextWord(words)) &&
         (mark == "a" || mark == "e") && ParseWhole(NextWord(edge)) && ParseWhole(NextWord(edge));
}

absl::StatusOr<bool> IsDimacs(Input& input) {
  constexpr size_t kMostCommentBytes = size_t{16} << 20;
  for (size_t size = size_t{1} << 16;; size *= 4) {
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view head, input.Peek(size));
    absl::string_view rest = head;
    TakeLineAfterComments(rest);
    if (!rest.empty() || head.size() < size || size >= kMostCommentBytes) return IsDimacs(head);
  }
}

absl::StatusOr<MatrixFile> ReadDimacs(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const DimacsProblem problem, ReadProblem(input));
  const Count problem_line = input.line();
  input.SkipLine();
  TAILORS_ASSIGN_OR_RETURN(const bool undirected, FirstEdgeIsUndirected(input));
  TAILORS_RETURN_IF_ERROR(options.Declare(
      {problem.vertices, problem.vertices, Saturated(Wide{problem.edges} * (undirected ? 2 : 1))}));
  TAILORS_RETURN_IF_ERROR(At(input.Place(problem_line),
                             options.CheckSize(problem.vertices, problem.vertices, problem.edges)));

  DimacsBatch all;
  LinePipeline pipeline(input);
  TAILORS_RETURN_IF_ERROR(pipeline.Run<DimacsBatch>(
      [&](Chunk& chunk, DimacsBatch& batch) { ParseDimacs(problem.vertices, chunk, batch); },
      [&](const Chunk& /*chunk*/, DimacsBatch& batch) {
        all.entries.insert(all.entries.end(), batch.entries.begin(), batch.entries.end());
        all.lines += batch.lines;
        all.undirected |= batch.undirected;
        return At(input.name(),
                  options.CheckSize(problem.vertices, problem.vertices, all.entries.size()));
      }));
  // The colouring benchmarks list or count some graphs' edges in both directions.
  if (all.lines != problem.edges &&
      !(all.undirected && (all.lines == 2 * problem.edges || 2 * all.lines == problem.edges))) {
    return input.ErrorAt(pipeline.last_line(), all.lines < problem.edges ? "fewer" : "more",
                         " edges than declared: the file has ", all.lines, ", and line ",
                         problem_line, " says ", problem.edges);
  }
  const auto size = static_cast<Index>(problem.vertices);
  MatrixFile file(Matrix::FromEntries(size, size, std::move(all.entries)), "dimacs");
  file.origin.undirected = all.undirected;
  return file;
}

}  // namespace tailors::internal
