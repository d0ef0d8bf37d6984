#include "tailors/sweep/moved_rows.h"

#include <filesystem>
#include <set>

#include "nlohmann/json.hpp"

namespace tailors::internal {

MovedRows::MovedRows(const Plan& plan, const std::string& folder)
    : plan_(plan), strays_(Journal::FilesIn(folder)) {
  const auto file_name = [](const std::string& path) {
    return std::filesystem::path(path).filename().string();
  };
  std::set<std::string> own;
  for (size_t input = 0; input < plan.inputs.size(); ++input)
    own.insert(file_name(Journal(folder, plan.JournalKey(input)).path()));
  std::erase_if(strays_, [&](const std::string& path) { return own.contains(file_name(path)); });
}

absl::Status MovedRows::Claim(
    size_t input, const std::string& hash, std::vector<size_t>& points,
    absl::FunctionRef<absl::Status(size_t, const std::string&)> take) const {
  if (points.empty() || empty()) return absl::OkStatus();
  const auto& by_hash = by_hash_.Get([&] {
    std::multimap<std::string, Stray> found;
    for (const std::string& path : strays_) {
      Journal journal = Journal::OfFile(path);
      const std::optional<WorkloadFacts> workload =
          journal.Load().ok() ? journal.LastWorkload() : std::nullopt;
      if (workload) found.insert({workload->a.hash, {path, workload->name, workload->a.member}});
    }
    return found;
  });
  const MatrixPath& matrix = plan_.inputs[input].matrix;
  for (auto [stray, end] = by_hash.equal_range(hash); stray != end; ++stray) {
    if (!matrix.layer.empty() && stray->second.member != matrix.layer) continue;
    Journal journal = Journal::OfFile(stray->second.journal);
    TAILORS_RETURN_IF_ERROR(journal.Load());
    std::vector<size_t> left;
    for (const size_t point : points) {
      const std::string key = plan_.RowKeyUnderName(input, stray->second.name, hash, point);
      if (!journal.Has(key)) {
        left.push_back(point);
        continue;
      }
      TAILORS_ASSIGN_OR_RETURN(const std::string text, journal.Get(key));
      TAILORS_ASSIGN_OR_RETURN(Json row, ParseJson(text, journal.path()));
      row["workload"]["name"] = matrix.name;
      row["workload"]["a"]["path"] = matrix.path;
      TAILORS_RETURN_IF_ERROR(take(point, DumpJson(row)));
    }
    points = std::move(left);
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
