// Settings as JSON, as KEY=VALUE and as a grid axis; and sizes.
#include <cstdlib>

#include "nlohmann/json.hpp"
#include "tailors/base/memory.h"
#include "tailors/sweep/grid.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const absl::string_view text(data, size);
  tailors::internal::Study study;
  tailors::internal::ParseBytes(text).IgnoreError();
  if (text.find("..") == absl::string_view::npos)
    study.AddAxis(text).IgnoreError();  // Ranges are slow.
  study.base.Set(text).IgnoreError();
  if (const auto json = tailors::internal::ParseJson(text, "fuzz"); json.ok())
    study.base.Apply(*json).IgnoreError();
  if (!tailors::internal::Settings().Apply(study.base.ToJson()).ok()) std::abort();
  return 0;
}
