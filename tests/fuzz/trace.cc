// A trace without its checksum, which is added here, so that mutations reach the decoder and then
// the model.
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
