#include "tailors/io/table/metis.h"

#include <algorithm>

namespace tailors::internal {

// The three digits of the format say whether there are sizes, vertex weights and edge weights.
absl::StatusOr<MetisHeader> ParseMetisHeader(std::span<const Count> numbers) {
  const Count format = numbers.size() > 2 ? numbers[2] : 0;
  if (numbers.size() < 2 || numbers.size() > 4 || format % 10 > 1 || format / 10 % 10 > 1 ||
      format / 100 > 1) {
    return Failure("METIS begins with 'vertices edges', and perhaps a format such as 011");
  }
  const Count weights = numbers.size() > 3 ? std::clamp<Count>(numbers[3], 1, kMaxIndex) : 1;
  return MetisHeader{numbers[0], numbers[1], format / 100 + format / 10 % 10 * weights,
                     1 + format % 10};
}

absl::StatusOr<MatrixFile> MetisGraph(const NumberLines& lines, const Input& input,
                                      const ReadOptions& options) {
  const absl::StatusOr<MetisHeader> header = ParseMetisHeader(lines[0]);
  const std::string header_place = input.Place(lines.LineNumber(0));
  if (!header.ok()) return At(header_place, header.status());
  TAILORS_RETURN_IF_ERROR(
      At(header_place, options.CheckSize(header->vertices, header->vertices, 0)));

  Buffer<Entry> entries;
  for (size_t vertex = 1; vertex < lines.size(); ++vertex) {
    const std::span<const Count> line = lines[vertex];
    if (line.empty()) continue;
    if (vertex > header->vertices) {
      return input.ErrorAt(lines.LineNumber(vertex), "more lines than the ", header->vertices,
                           " vertices that METIS's header declares");
    }
    if (line.size() < header->leading || (line.size() - header->leading) % header->stride != 0) {
      return input.ErrorAt(lines.LineNumber(vertex),
                           "the line lacks a weight that METIS's header declares");
    }
    for (size_t i = header->leading; i < line.size(); i += header->stride) {
      if (line[i] - 1 >= header->vertices) {
        return input.ErrorAt(lines.LineNumber(vertex), "the neighbour ", line[i],
                             " is out of range; in METIS it must be from 1 to ", header->vertices);
      }
      entries.push_back({static_cast<Index>(vertex - 1), static_cast<Index>(line[i] - 1)});
    }
  }
  // Each edge stands twice. Some writers count both.
  if (entries.size() != 2 * header->edges &&
      (entries.size() != header->edges || lines.size() <= header->vertices)) {
    return input.ErrorAt(lines.LineNumber(lines.size() - 1), "METIS's header declares ",
                         header->edges, " edges, each listed twice, but the file lists ",
                         entries.size(), " neighbours");
  }
  const auto size = static_cast<Index>(header->vertices);
  return MatrixFile(Matrix::FromEntries(size, size, std::move(entries)), "metis");
}

}  // namespace tailors::internal
