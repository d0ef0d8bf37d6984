// A trace without its checksum, which is added here, so that mutations reach the decoder and then
// the model.
#include <algorithm>

#include "nlohmann/json.hpp"
#include "tailors/base/hash.h"
#include "tailors/engine/replay.h"
#include "tailors/engine/trace_file.h"
#include "tailors/report/documents/run_table.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const absl::string_view payload(data, size);
  const auto trace = tailors::internal::DecodeTrace(
      absl::StrCat(payload, tailors::internal::HashOf(payload)), 1 << 22);
  if (!trace.ok()) return 0;
  auto settings = tailors::internal::SettingsOf(*trace);
  if (!settings.ok()) return 0;
  for (const auto moving :
       {tailors::internal::Moving::kPieces, tailors::internal::Moving::kRescan}) {
    settings->architecture.moving = moving;
    const auto run = tailors::internal::ReplayTrace(*trace, *settings);
    if (run.ok()) TableOf(*run);
  }
  return 0;
}

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);

// The header's JSON is most of a small trace, and few mutations leave it whole. So three in four
// go to the numbers after it.
extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size,
                                          unsigned seed) {
  constexpr size_t kLengthAt = 9;  // After the magic and the version; a header's takes two bytes.
  size_t kept = 0;
  if (seed % 4 != 0 && size > kLengthAt + 2)
    kept = kLengthAt + 2 + data[kLengthAt] % 128U + 128U * data[kLengthAt + 1];
  if (kept >= std::min(size, max_size)) kept = 0;
  return kept + LLVMFuzzerMutate(data + kept, size - kept, max_size - kept);
}
