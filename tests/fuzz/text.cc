// Every text format, and the layers of packing around them. The first byte picks the options.
#include <cstdlib>

#include "tailors/io/matlab.h"
#include "tailors/io/read_matrix.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  if (size == 0 || tailors::internal::IsMatlab({data + 1, size - 1}))
    return 0;  // matio is not our parser.
  const auto choice = static_cast<uint8_t>(data[0]);
  tailors::internal::ReadOptions options;
  options.keep_zeros = choice % 2 != 0;
  options.ids = static_cast<tailors::internal::Ids>(choice / 2 % 3);
  options.format = static_cast<tailors::internal::Format>(choice / 6 % 3);
  options.memory_bytes = 1 << 20;
  const auto file = tailors::internal::ParseMatrix({data + 1, size - 1}, "fuzz", options);
  if (!file.ok()) return 0;
  if (tailors::internal::Transpose(file->matrix.ByRows()) != file->matrix.ByColumns()) std::abort();
  return 0;
}
