// The part of a trace file that holds the counts of the row-wise dataflow.

#ifndef TAILORS_TRACE_GATHER_FILE_H_
#define TAILORS_TRACE_GATHER_FILE_H_

#include "tailors/trace/leb128.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

void PutGathers(const Gathers& gathers, const StaySample* stays, std::string& out);

// Adds both to the schedule of `tiles`. False if they are malformed, or cannot belong to those
// tiles.
bool GetGathers(NumberReader& in, TilingTrace& tiles);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_GATHER_FILE_H_
