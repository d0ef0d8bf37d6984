#ifndef TAILORS_REPORT_DASHBOARD_COMPARISONS_H_
#define TAILORS_REPORT_DASHBOARD_COMPARISONS_H_

#include <map>
#include <vector>

#include "tailors/engine/result.h"
#include "tailors/report/dashboard/interned.h"
#include "tailors/report/dashboard/packed_list.h"

namespace tailors::internal {

// The page lets its user choose the baseline, so it needs each result's reasons against every
// result that could be one: the others of its run, and those of the same matrix in other sources. A
// source is one of the files or folders that the page is made from.
//
// A result's entry gets them as "against": {"RUN VARIANT": [reason, sentences]}. RUN is an index
// into the page's runs, and is left out for the result's own run. The two values are indices into
// `reasons` and TakeSentences(). Time and the page's size are bounded, so a large page may lack the
// sentences, and may lack whole comparisons between sources.
class Comparisons {
 public:
  Comparisons(Interned& reasons, bool several_sources)
      : reasons_(reasons), several_sources_(several_sources) {}

  // Compares the run's results with each other, and adds the reasons to `entry`, the page's JSON
  // for the run. `place` is the run's index among the page's runs.
  void Add(const RunResult& run, size_t place, bool with_sentences, Json& entry);

  // Compares the runs of different sources, where `may_pair` allows it for their two points.
  void AddAcrossSources(absl::FunctionRef<bool(size_t, size_t)> may_pair, PackedList& entries);

  Json TakeSentences() { return sentences_.Take(); }

 private:
  struct Kept {
    RunResult run;
    size_t place = 0;
    size_t source = 0;
    size_t point = 0;
  };

  void Compare(const RunResult& run, const RunResult& other, const std::string& key_prefix,
               bool with_sentences, Json& entry);

  Interned& reasons_;
  bool several_sources_;
  Interned sentences_;
  std::map<size_t, std::vector<Kept>> kept_by_matrix_;
  std::map<size_t, size_t> kept_of_source_;
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_COMPARISONS_H_
