// The arrays of a .npz file, without the zip whose checksums would stop most mutations. The input
// is NAME=BYTES, with "@@" between members.
#include "tailors/io/npz.h"

#include "absl/strings/str_split.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  std::map<std::string, std::string> members;
  for (const absl::string_view member : absl::StrSplit(absl::string_view(data, size), "@@")) {
    members.insert(absl::StrSplit(member, absl::MaxSplits('=', 1)));
  }
  tailors::internal::ReadOptions options;
  options.memory_bytes = 1 << 20;
  for (const char* member : {"", "w"}) {
    options.member = member;
    options.groups = size % 3;
    const auto file = tailors::internal::ReadNpz(members, options);
    if (file.ok()) file->matrix.ByColumns();
  }
  return 0;
}
