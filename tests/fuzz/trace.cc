// A trace without its checksum, which is added here, so that mutations reach the decoder and then
// the model.
#include "nlohmann/json.hpp"
#include "tailors/base/hash.h"
#include "tailors/report/run_document.h"
#include "tailors/report/run_table.h"
#include "tailors/study/run.h"
#include "tailors/trace/trace_file.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const absl::string_view payload(data, size);
  const auto trace = tailors::DecodeTrace(absl::StrCat(payload, tailors::HashOf(payload)), 1 << 22);
  if (!trace.ok()) return 0;
  auto settings = tailors::SettingsOf(*trace);
  if (!settings.ok()) return 0;
  for (const auto moving : {tailors::Moving::kPieces, tailors::Moving::kRescan}) {
    settings->architecture.moving = moving;
    const auto run = tailors::Replay(*trace, *settings);
    if (run.ok()) tailors::RunTable(*run);
  }
  return 0;
}
