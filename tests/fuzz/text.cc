// Every format that we parse ourselves, and the layers of packing around them. The first two bytes
// pick the options.
#include <algorithm>
#include <array>
#include <cstdlib>

#include "tailors/io/matlab.h"
#include "tailors/io/read_matrix.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  if (size < 2 || tailors::internal::IsMatlab({data + 2, size - 2}))
    return 0;  // matio is not our parser.
  const auto choice = static_cast<uint8_t>(data[0]);
  tailors::internal::ReadOptions options;
  options.keep_zeros = choice % 2 != 0;
  options.ids = static_cast<tailors::internal::Ids>(choice / 2 % 4 % 3);
  options.ids_from_file = choice / 2 % 4 == 0;
  options.format = static_cast<tailors::internal::Format>(choice / 8 % 9);
  const auto more = static_cast<uint8_t>(data[1]);
  options.undirected = more % 2 != 0;
  options.columns =
      std::array{"", "2-", "9-", "2,1", "3,1,2", "a,b", "index,row,col,value", "1,9"}[more / 2 % 8];
  if (more / 64 == 2) options.columns.resize(std::min<size_t>(1, options.columns.size()));
  const char* name = std::array{"fuzz", "a.graph", "a.tns", "edges.adjlist"}[more / 16 % 4];
  if (more >= 192) options.member = "w";
  options.memory_bytes = 1 << 20;
  const auto file = tailors::internal::ParseMatrix({data + 2, size - 2}, name, options);
  if (!file.ok()) return 0;
  if (tailors::internal::Transpose(file->matrix.ByRows()) != file->matrix.ByColumns()) std::abort();
  return 0;
}
