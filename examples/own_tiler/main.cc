// Compares the tiler of half_full.cc with the built-in ones: own_tiler MATRIX
#include <iostream>

#include "tailors/tailors.h"

namespace {

absl::Status Compare(const std::string& path) {
  tailors::Settings settings;
  TAILORS_RETURN_IF_ERROR(settings.Set("glb.capacity=16384"));
  TAILORS_RETURN_IF_ERROR(settings.Set("pe.capacity=1024"));
  TAILORS_RETURN_IF_ERROR(settings.Set("variants=prescient,overbooked,half-full"));
  TAILORS_ASSIGN_OR_RETURN(const auto estimator, tailors::Estimator::Open(path, settings));
  for (const std::string& warning : estimator.warnings()) std::cerr << warning << '\n';
  TAILORS_ASSIGN_OR_RETURN(const tailors::RunResult run, estimator.Run(settings));
  std::cout << tailors::TableOf(run);
  return absl::OkStatus();
}

}  // namespace

int main(int argc, char** argv) {
  const absl::Status status =
      argc == 2 ? Compare(argv[1]) : absl::InvalidArgumentError("usage: own_tiler MATRIX");
  if (!status.ok()) std::cerr << status.message() << '\n';
  return status.ok() ? 0 : 1;
}
