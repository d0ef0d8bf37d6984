#ifndef TAILORS_BASE_MEMORY_H_
#define TAILORS_BASE_MEMORY_H_

#include <string>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// The least of the machine's memory and the limits of this process, its cgroup and its Slurm job.
Count MemoryLimitBytes();

// Parses sizes such as "512M", "1.5GiB" or "4096". Units are powers of 1,024.
absl::StatusOr<Count> ParseBytes(absl::string_view text);

// A measured size for people, with one decimal from a KiB up: "1.5 GiB", "512.0 KiB". ShortBytes()
// is for sizes that someone chose.
std::string FormatBytes(double bytes);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_MEMORY_H_
