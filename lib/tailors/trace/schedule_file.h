#ifndef TAILORS_TRACE_SCHEDULE_FILE_H_
#define TAILORS_TRACE_SCHEDULE_FILE_H_

#include <optional>
#include <string>

#include "tailors/trace/leb128.h"
#include "tailors/trace/trace.h"

// The part of a trace file that holds a variant's ScheduleTrace.
namespace tailors::internal {

void PutSchedule(const ScheduleTrace& schedule, std::string& out);

// Nothing if it is malformed, or cannot belong to `tiles`.
std::optional<ScheduleTrace> GetSchedule(const TilingTrace& tiles, NumberReader& in);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_SCHEDULE_FILE_H_
