#include "tailors/sweep/outputs.h"

#include "absl/strings/match.h"
#include "tailors/base/files.h"

namespace tailors::internal {

absl::Status CheckOutputsAreOurs(const std::string& folder, bool compares_designs) {
  for (const auto& [name, mark] : {std::pair{"results.csv", "name,path,hash,synthetic,version,"},
                                   {"results.jsonl", "\"tailors.run/"},
                                   {"errors.jsonl", "\"tailors.sweep-error/"},
                                   {"summary.json", "\"tailors.sweep-summary/"},
                                   {"plan.json", "\"tailors.sweep-plan/"},
                                   {"compare.json", "\"tailors.compare/"},
                                   {"compare.csv", "matrix,synthetic,design,"}}) {
    if (!compares_designs && absl::StartsWith(name, "compare.")) continue;
    const std::string path = absl::StrCat(folder, "/", name);
    const absl::StatusOr<File> file = File::OpenInput(path);
    std::string head(200, '\0');
    head.resize(file.ok() ? file->Read(head).value_or(0) : 0);
    if (!head.empty() && !absl::StrContains(head, mark)) {
      return Failure(
          path,
          ": a sweep would replace this file, and none wrote it; move it, or give another --out");
    }
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
