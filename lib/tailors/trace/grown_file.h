// The part of a trace file that says where grown tiles lie.

#ifndef TAILORS_TRACE_GROWN_FILE_H_
#define TAILORS_TRACE_GROWN_FILE_H_

#include "tailors/trace/leb128.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

void PutGrown(const TilingTrace& tiles, std::string& out);

// Makes grown tiles of the operands of `tiles`, which were stored as grids. False if the part is
// malformed, or cannot belong to them.
bool GetGrown(NumberReader& in, TilingTrace& tiles);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_GROWN_FILE_H_
