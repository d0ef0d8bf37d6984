#ifndef TAILORS_TRACE_COUNTS_FORMAT_H_
#define TAILORS_TRACE_COUNTS_FORMAT_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/base/status.h"
#include "tailors/trace/leb128.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// How one dataflow's counts are stored. In a trace file they follow the tiles of their variant.
class CountsFormat {
 public:
  virtual ~CountsFormat() = default;

  // Appends the counts of `tiles` to `out`. It may add keys to the variant's `header`.
  virtual void WriteCounts(const TilingTrace& tiles, Json& header, std::string& out) const = 0;

  // Reads the counts back from a file whose format is `version`. The file may be damaged, so this
  // must refuse any counts that the model could not safely use with `tiles`.
  virtual absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& header,
                                                  Count version, NumberReader& in) const = 0;
};

inline absl::Status MalformedTrace(absl::string_view part) {
  return Failure("the trace's ", part, " is malformed");
}

// In format 2, every variant has two lists that only the inner-product dataflow fills. The row-wise
// dataflow and published DRT store them empty, to keep to that format. A new dataflow need not.
inline void PutUnusedLists(std::string& out) { out.append(2, '\0'); }
inline void SkipUnusedLists(NumberReader& in) {
  in.Get(0, 0);
  in.Get(0, 0);
}

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_COUNTS_FORMAT_H_
