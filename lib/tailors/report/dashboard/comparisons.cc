#include "tailors/report/dashboard/comparisons.h"

#include "tailors/report/explain/explanation.h"

namespace tailors::internal {
namespace {

constexpr size_t kMostKeptRunsOfASource = 2000;
constexpr size_t kMostPairsAcrossSources = 100'000;
constexpr size_t kMostSentenceBytes = 4'000'000;

}  // namespace

void Comparisons::Add(const RunResult& run, size_t place, bool with_sentences, Json& entry) {
  Compare(run, run, "", with_sentences, entry);
  const auto source = entry["source"].get<size_t>();
  if (several_sources_ && kept_of_source_[source]++ < kMostKeptRunsOfASource) {
    kept_by_matrix_[entry["matrix"].get<size_t>()].push_back(
        {run, place, source, entry["point"].get<size_t>()});
  }
}

void Comparisons::AddAcrossSources(absl::FunctionRef<bool(size_t, size_t)> may_pair,
                                   PackedList& entries) {
  size_t pairs = 0;
  for (const auto& [matrix, runs] : kept_by_matrix_) {
    for (const Kept& ours : runs) {
      for (const Kept& theirs : runs) {
        if (ours.source == theirs.source || !may_pair(ours.point, theirs.point)) continue;
        pairs += ours.run.results.size() * theirs.run.results.size();
        if (pairs > kMostPairsAcrossSources) return;
        entries.Edit(ours.place, [&](Json& entry) {
          Compare(ours.run, theirs.run, absl::StrCat(theirs.place, " "), true, entry);
        });
      }
    }
  }
}

void Comparisons::Compare(const RunResult& run, const RunResult& other,
                          const std::string& key_prefix, bool with_sentences, Json& entry) {
  for (size_t i = 0; i < run.results.size(); ++i) {
    for (const VariantResult& baseline : other.results) {
      if (&baseline == &run.results[i]) continue;
      // The page has the sources' names, and puts the baseline's in place of the braces.
      const Explanation change = ExplainAgainst(run, run.results[i], other, baseline, "{}");
      Json item = Json::array({reasons_.PlaceOf(change.reason)});
      if (with_sentences && sentences_.bytes() < kMostSentenceBytes)
        item.push_back(sentences_.PlaceOf(change.text));
      entry["results"][i]["against"][key_prefix + baseline.variant] = std::move(item);
    }
  }
}

}  // namespace tailors::internal
