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
  // The settings in which the design differs from the default machine.
  std::vector<Assignment> mechanism;
  // These two are for a design from an architecture file: the file's path as it was given, and
  // every setting that the file gives or inherits from a preset that is not itself a design.
  std::string path{};
  std::vector<Assignment> in_file{};
};

// The built-in designs, in the order in which they are compared.
std::vector<std::string> DesignNames();

// The designs that `words` name: built-in ones, or architecture files. A file that lists several
// variants gives a design for each, called FILE/VARIANT. If `words` is empty, all the built-in
// designs are returned.
absl::StatusOr<std::vector<Design>> FindDesigns(std::span<const std::string> words,
                                                std::vector<std::string>& warnings);

// The name of the baseline, which `word` gives as a design's name or as its file. If `word` is
// empty, the baseline is `extensor-p` if that is among `designs`, and otherwise the first of them.
absl::StatusOr<std::string> FindBaseline(const std::string& word, std::span<const Design> designs);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_DESIGNS_DESIGN_H_
