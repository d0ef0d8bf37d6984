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

  // Reads them back from a file of that format `version`. The file may be damaged, so it refuses
  // any counts that the model could not safely use with `tiles`.
  virtual absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& header,
                                                  Count version, NumberReader& in) const = 0;
};

inline absl::Status MalformedTrace(absl::string_view part) {
  return Failure("the trace's ", part, " is malformed");
}

// Format 2 gave every variant two lists that only the inner-product dataflow fills. The other
// dataflows of that time store them empty; a new one has no need to.
inline void PutUnusedLists(std::string& out) { out.append(2, '\0'); }
inline void SkipUnusedLists(NumberReader& in) {
  in.Get(0, 0);
  in.Get(0, 0);
}

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_COUNTS_FORMAT_H_
