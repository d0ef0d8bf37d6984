#include "tailors/io/choose_variable.h"

#include <algorithm>

#include "absl/strings/str_join.h"

namespace tailors::internal {

absl::StatusOr<size_t> ChooseVariable(const std::vector<Candidate>& candidates,
                                      const std::string& wanted, absl::string_view container) {
  const auto rank = [&](const Candidate& candidate) {
    if (!wanted.empty()) return candidate.name == wanted ? 1 : 0;
    return candidate.sparse ? 3 : candidate.scalar ? 1 : 2;
  };
  int best = 0;
  for (const Candidate& candidate : candidates) best = std::max(best, rank(candidate));
  std::vector<std::string> names;
  size_t chosen = 0;
  for (size_t i = 0; i < candidates.size(); ++i) {
    if (rank(candidates[i]) != best) continue;
    names.push_back(candidates[i].name);
    chosen = i;
  }
  if (best > 0 && names.size() == 1) return chosen;
  if (names.empty()) return Failure(container, " holds no matrix");
  if (best == 0)
    return Failure(container, " has no matrix ", Quoted(wanted), "; it holds ", QuotedList(names),
                   ". See --member");
  return Failure(container, " holds ", names.size(), " matrices (", QuotedList(names),
                 "); pick one with --member");
}

std::vector<std::string> WarningsOfUnread(const std::string& read,
                                          std::vector<std::string> others) {
  const size_t count = others.size();
  if (count == 0) return {};
  return {absl::StrCat("read ", read.empty() ? "the matrix" : Quoted(read), ", and passed over ",
                       count, count == 1 ? " other member (" : " other members (",
                       QuotedList(std::move(others)), "); --member says which to read")};
}

std::string QuotedList(std::vector<std::string> names, size_t most) {
  const bool cut = names.size() > most;
  if (cut) names.resize(most);
  for (std::string& name : names) name = Quoted(name);
  return absl::StrCat(absl::StrJoin(names, ", "), cut ? ", ..." : "");
}

}  // namespace tailors::internal
