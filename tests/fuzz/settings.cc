// Settings as JSON, as KEY=VALUE and as a grid axis; and sizes.
#include <cstdlib>

#include "nlohmann/json.hpp"
#include "tailors/base/memory.h"
#include "tailors/sweep/grid.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const absl::string_view text(data, size);
  tailors::Study study;
  tailors::ParseBytes(text).IgnoreError();
  if (text.find("..") == absl::string_view::npos)
    study.AddAxis(text).IgnoreError();  // Ranges are slow.
  study.base.Set(text).IgnoreError();
  if (const auto json = tailors::ParseJson(text, "fuzz"); json.ok())
    study.base.Apply(*json).IgnoreError();
  if (!tailors::Settings().Apply(study.base.ToJson()).ok()) std::abort();
  return 0;
}
