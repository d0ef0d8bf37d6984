#ifndef TAILORS_STUDY_PAPER_PUBLISHED_H_
#define TAILORS_STUDY_PAPER_PUBLISHED_H_

#include <span>

#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// One of the paper's 22 matrices (Table 2; sizes from the SuiteSparse index), with its bars in
// Figs. 7 and 8: gains over ExTensor-N. They are read, to about 1%, from the authors' chart in
// Sze and Emer, MIT 6.5930, lecture 8, slide 93.
struct PublishedMatrix {
  const char* group;
  const char* name;
  Count rows;
  Count nonzeros;
  double prescient_speedup;
  double overbooked_speedup;
  double prescient_energy_ratio;
  double overbooked_energy_ratio;

  bool HasSizeOf(const Origin& origin) const {
    return origin.rows == rows && origin.cols == rows && origin.nonzeros == nonzeros;
  }
};

std::span<const PublishedMatrix> PaperSuite();

// The paper's matrix of the same size as `origin`, or else of the same name; or null. A synthetic
// matrix never matches.
const PublishedMatrix* FindPublished(const Origin& origin);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_PAPER_PUBLISHED_H_
