#include "tailors/base/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "tailors/base/files.h"

namespace tailors::internal {
namespace {

constexpr Count kUnlimited = std::numeric_limits<Count>::max();

Count NumberInFile(const std::string& path) {
  Count number = 0;
  return absl::SimpleAtoi(ReadFile(path).value_or(""), &number) ? number : kUnlimited;
}

Count NumberInEnvironment(const char* name) {
  const char* text = std::getenv(name);
  Count number = 0;
  return text != nullptr && absl::SimpleAtoi(text, &number) ? number : 0;
}

// A limit may stand on the process's own cgroup or on any above it.
Count CgroupLimitBytes() {
  Count limit = kUnlimited;
  const std::string groups = ReadFile("/proc/self/cgroup").value_or("");
  for (const absl::string_view line : absl::StrSplit(groups, '\n')) {
    const std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3 || (!fields[1].empty() && fields[1] != "memory")) continue;
    const char* leaf = fields[1].empty() ? "/memory.max" : "/memory.limit_in_bytes";
    for (std::filesystem::path group = fields[2];; group = group.parent_path()) {
      limit = std::min(
          limit, NumberInFile(absl::StrCat("/sys/fs/cgroup/", fields[1], group.string(), leaf)));
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

// Slurm sets one of the two variables. If both are set, the other was inherited from the job that
// submitted this one, and nothing tells which. The larger is taken, so that no matrix is refused
// for memory that the job has; where Slurm enforces the limit, the cgroup gives the true one.
Count SlurmLimitBytes() {
  const Count mebibytes = std::max(
      NumberInEnvironment("SLURM_MEM_PER_NODE"),
      NumberInEnvironment("SLURM_MEM_PER_CPU") * NumberInEnvironment("SLURM_CPUS_ON_NODE"));
  return mebibytes == 0 ? kUnlimited : mebibytes << 20;
}

Count FindLimitBytes() {
  const auto machine = static_cast<Count>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  rlimit process{};
  getrlimit(RLIMIT_AS, &process);
  return std::min({machine, Count{process.rlim_cur}, CgroupLimitBytes(), SlurmLimitBytes()});
}

}  // namespace

Count MemoryLimitBytes() {
  static const Count limit = FindLimitBytes();
  return limit;
}

absl::StatusOr<Count> ParseBytes(absl::string_view text) {
  const std::string lower = absl::AsciiStrToLower(text);
  absl::string_view digits = absl::StripSuffix(absl::StripSuffix(lower, "b"), "i");
  const size_t unit = digits.empty() ? std::string::npos : std::string("kmgt").find(digits.back());
  double scale = 1;
  if (unit != std::string::npos) {
    scale = std::pow(1024.0, static_cast<double>(unit + 1));
    digits.remove_suffix(1);
  }
  double number = 0;
  if (!absl::SimpleAtod(digits, &number) || !(number * scale >= 1 && number * scale < 1e18)) {
    return WrongCall(Quoted(text), " is not a size such as 512M or 8G");
  }
  return static_cast<Count>(number * scale);
}

std::string FormatBytes(double bytes) {
  constexpr std::array kUnits = {"B", "KiB", "MiB", "GiB", "TiB", "PiB"};
  size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < kUnits.size(); ++unit) bytes /= 1024;
  return absl::StrFormat("%.*f %s", unit == 0 ? 0 : 1, bytes, kUnits[unit]);
}

}  // namespace tailors::internal
