// The designs that `compare` sets side by side. A design is only its mechanism: its loop nest, its
// buffers' kind, its tiling, and how it divides the SRAM. All else is the common machine's.
#ifndef TAILORS_STUDY_DESIGNS_DESIGN_H_
#define TAILORS_STUDY_DESIGNS_DESIGN_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/config/assignment.h"

namespace tailors::internal {

struct Design {
  std::string name;
  std::string description;
  std::vector<Assignment> mechanism;  // Where it differs from the default machine's.
  // For an architecture file: its path as it was given, and all that it sets or takes from a preset
  // that is no design.
  std::string path{};
  std::vector<Assignment> in_file{};
};

// The built-in designs, in the order in which they are compared.
std::vector<std::string> DesignNames();

// The designs that `words` name: built-in ones, or architecture files. A file that lists several
// variants gives a design for each, called FILE/VARIANT. No words stand for all the built-in ones.
absl::StatusOr<std::vector<Design>> FindDesigns(std::span<const std::string> words,
                                                std::vector<std::string>& warnings);

// The name of the design that `word` stands for, by its name or its file. If `word` is empty, that
// is `extensor-p` where it is among them, and otherwise the first.
absl::StatusOr<std::string> FindBaseline(const std::string& word, std::span<const Design> designs);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_DESIGNS_DESIGN_H_
