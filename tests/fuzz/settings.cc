// Settings as JSON, as KEY=VALUE and as a grid axis; sizes; and lists of layers with their tables
// of N.
#include <cstdlib>

#include "nlohmann/json.hpp"
#include "tailors/base/memory.h"
#include "tailors/study/network/layer_list.h"
#include "tailors/sweep/grid.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const absl::string_view text(data, size);
  tailors::internal::Study study;
  tailors::internal::NetworkOutline network;
  network.layers.push_back({"fc", "fc.mtx"});
  std::vector<std::string> warnings;
  tailors::internal::ParseBytes(text).IgnoreError();
  if (text.find("..") == absl::string_view::npos)
    study.AddAxis(text).IgnoreError();  // Ranges are slow.
  study.base.Set(text).IgnoreError();
  if (const auto json = tailors::internal::ParseJson(text, "fuzz"); json.ok()) {
    study.base.Apply(*json).IgnoreError();
    tailors::internal::TakeLayerList("fuzz", *json, network, warnings).IgnoreError();
  }
  tailors::internal::ApplyWidthTable("fuzz", text, network, warnings).IgnoreError();
  for (const auto& layer : network.layers) layer.SettingsAt(study.base).IgnoreError();
  if (!tailors::internal::Settings().Apply(study.base.ToJson()).ok()) std::abort();
  return 0;
}
