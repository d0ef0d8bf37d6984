// Compares the tiler of half_full.cc with the built-in ones: own_tiler MATRIX
#include <iostream>

#include "nlohmann/json.hpp"
#include "tailors/report/run_table.h"
#include "tailors/study/run.h"

namespace {

absl::Status Compare(const std::string& path) {
  tailors::Settings settings;
  TAILORS_RETURN_IF_ERROR(settings.Set("glb.capacity=16384"));
  TAILORS_RETURN_IF_ERROR(settings.Set("pe.capacity=1024"));
  TAILORS_RETURN_IF_ERROR(settings.Set("variants=prescient,overbooked,half-full"));
  std::vector<std::string> warnings;
  TAILORS_ASSIGN_OR_RETURN(const auto tracer, tailors::OpenWorkload(path, settings, warnings));
  for (const std::string& warning : warnings) std::cerr << warning << '\n';
  TAILORS_ASSIGN_OR_RETURN(const tailors::Json run, tailors::Run(*tracer, settings));
  std::cout << tailors::RunTable(run);
  return absl::OkStatus();
}

}  // namespace

int main(int argc, char** argv) {
  const absl::Status status =
      argc == 2 ? Compare(argv[1]) : tailors::WrongCall("usage: own_tiler MATRIX");
  if (!status.ok()) std::cerr << status.message() << '\n';
  return status.ok() ? 0 : 1;
}
