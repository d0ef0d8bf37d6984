#include "tailors/study/paper/published.h"

namespace tailors::internal {

std::span<const PublishedMatrix> PaperSuite() {
  static const std::vector<PublishedMatrix> suite = {
      {"Bova", "rma10", 46835, 2329092, 5.7, 12.9, 1.71, 1.65},
      {"Williams", "cant", 62451, 4007383, 2.25, 8.62, 1.33, 2.12},
      {"Williams", "consph", 83334, 6010480, 1.77, 1.39, 1.11, 1.19},
      {"DNVS", "shipsec1", 140874, 3568176, 1.04, 5.16, 1.03, 1.09},
      {"Boeing", "pwtk", 217918, 11524432, 0.997, 4.91, 1, 1.2},
      {"Williams", "cop20k_A", 121192, 2624331, 37.3, 50.9, 11.4, 37},
      {"Williams", "mac_econ_fwd500", 206500, 1273389, 39.8, 165, 19.5, 93.2},
      {"Williams", "mc2depi", 525825, 2100225, 11.5, 147, 11.1, 69.6},
      {"Williams", "pdb1HYS", 36417, 4344765, 1.27, 4.83, 1.12, 4.91},
      {"SNAP", "sx-mathoverflow", 24818, 239978, 35.6, 35.1, 37.3, 42.9},
      {"SNAP", "email-Enron", 36692, 367662, 63.3, 53, 20.2, 64.7},
      {"vanHeukelum", "cage12", 130228, 2032536, 10.2, 60.5, 11, 48.1},
      {"SNAP", "soc-Epinions1", 75888, 508837, 68.8, 113, 57.9, 134},
      {"SNAP", "soc-sign-epinions", 131828, 841372, 180, 222, 28.2, 242},
      {"SNAP", "p2p-Gnutella31", 62586, 147892, 95, 95, 81.8, 81.8},
      {"SNAP", "sx-askubuntu", 159316, 596933, 264, 254, 157, 277},
      {"SNAP", "amazon0312", 400727, 3200440, 122, 299, 66.3, 243},
      {"Pajek", "patents_main", 240547, 560943, 266, 237, 169, 179},
      {"SNAP", "email-EuAll", 265214, 420045, 152, 420, 47.5, 408},
      {"SNAP", "web-Google", 916428, 5105039, 203, 224, 134, 141},
      {"Williams", "webbase-1M", 1000005, 3105536, 60.5, 346, 49.9, 273},
      {"SNAP", "roadNet-CA", 1971281, 5533214, 3.11, 19.7, 3.97, 19.1},
  };
  return suite;
}

const PublishedMatrix* FindPublished(const Origin& origin) {
  if (origin.synthetic) return nullptr;
  for (const PublishedMatrix& matrix : PaperSuite()) {
    if (matrix.HasSizeOf(origin)) return &matrix;
  }
  for (const PublishedMatrix& matrix : PaperSuite()) {
    if (matrix.name == MatrixName(origin.path)) return &matrix;
  }
  return nullptr;
}

}  // namespace tailors::internal
