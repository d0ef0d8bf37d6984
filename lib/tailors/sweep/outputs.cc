#include "tailors/sweep/outputs.h"

#include <unistd.h>
#include <array>

#include "absl/strings/match.h"
#include "tailors/base/files.h"

namespace tailors::internal {

namespace {

// A file that a sweep writes, and what its first bytes hold.
struct OutputFile {
  const char* name;
  const char* mark;
  SweepKind kind = SweepKind::kPlain;  // The files of a plain sweep are those of every kind.
};

constexpr std::array<OutputFile, 9> kOutputs = {
    {{"results.csv", "name,path,hash,synthetic,version,"},
     {"results.jsonl", "\"tailors.run/"},
     {"errors.jsonl", "\"tailors.sweep-error/"},
     {"summary.json", "\"tailors.sweep-summary/"},
     {"plan.json", "\"tailors.sweep-plan/"},
     {"compare.json", "\"tailors.compare/", SweepKind::kComparison},
     {"compare.csv", "matrix,synthetic,design,", SweepKind::kComparison},
     {"network.json", "\"tailors.network/", SweepKind::kNetwork},
     {"network.csv", "kind,layer,variant,", SweepKind::kNetwork}}};

// The first bytes of the file. Empty if it cannot be read.
std::string HeadOf(const std::string& path) {
  const absl::StatusOr<File> file = File::OpenInput(path);
  std::string head(200, '\0');
  head.resize(file.ok() ? file->Read(head).value_or(0) : 0);
  return head;
}

}  // namespace

absl::Status CheckOutputsAreOurs(const std::string& folder, SweepKind kind) {
  for (const OutputFile& output : kOutputs) {
    if (output.kind != SweepKind::kPlain && output.kind != kind) continue;
    const std::string path = absl::StrCat(folder, "/", output.name);
    if (const std::string head = HeadOf(path);
        !head.empty() && !absl::StrContains(head, output.mark))
      return Failure(
          path,
          ": a sweep would replace this file, and none wrote it; move it, or give another --out");
  }
  return absl::OkStatus();
}

absl::Status RemoveOutputsOfOtherKinds(const std::string& folder, SweepKind kind) {
  for (const OutputFile& output : kOutputs) {
    const std::string path = absl::StrCat(folder, "/", output.name);
    if (output.kind != SweepKind::kPlain && output.kind != kind &&
        absl::StrContains(HeadOf(path), output.mark) && unlink(path.c_str()) != 0)
      return SystemError(path, "remove");
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
