#include "tailors/sweep/tell_passed_over.h"

#include <array>
#include <span>

#include "absl/strings/str_join.h"

namespace tailors::internal {
namespace {

std::string FirstFew(const std::vector<std::string>& paths) {
  constexpr size_t kMost = 5;
  return absl::StrCat(absl::StrJoin(std::span(paths).first(std::min(kMost, paths.size())), ", "),
                      paths.size() > kMost ? ", ..." : "");
}

}  // namespace

void TellWhatWasPassedOver(const FoundFiles& found, const Messages& messages) {
  constexpr std::array kReasons = {"not a matrix", "a SuiteSparse matrix's companion",
                                   "written by a sweep"};
  std::array<std::vector<std::string>, kReasons.size()> paths;
  for (const auto& [path, reason] : found.passed_over)
    paths[static_cast<size_t>(reason)].push_back(path);
  if (const size_t count = found.passed_over.size(); count > 0) {
    messages.say(absl::StrCat("passing over ", count, count == 1 ? " file" : " files",
                              "; to have one read, give its path"));
  }
  for (size_t i = 0; i < paths.size(); ++i) {
    if (!paths[i].empty())
      messages.say(
          absl::StrCat("  ", kReasons[i], " (", paths[i].size(), "): ", FirstFew(paths[i])));
  }
  if (found.named_companions.empty()) return;
  messages.warn(
      absl::StrCat("these seem to be right-hand sides or other companions, and count in the means "
                   "since they were named: ",
                   FirstFew(found.named_companions), ". Give their folder to pass over them"));
}

}  // namespace tailors::internal
