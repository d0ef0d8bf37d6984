// The part of a trace file that says where DRT's tiles lie, since they form no regular grid.

#ifndef TAILORS_TRACE_GROWN_FILE_H_
#define TAILORS_TRACE_GROWN_FILE_H_

#include "tailors/trace/leb128.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

void PutGrown(const TilingTrace& tiles, std::string& out);

// Reads what PutGrown() wrote, and turns the operands of `tiles`, which were stored as grids, back
// into DRT's tiles. Returns false if the data is malformed, or cannot belong to those operands.
bool GetGrown(NumberReader& in, TilingTrace& tiles);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_GROWN_FILE_H_
