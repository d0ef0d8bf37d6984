#ifndef TAILORS_REPORT_EXPLAIN_NOTES_H_
#define TAILORS_REPORT_EXPLAIN_NOTES_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/engine/result.h"

namespace tailors::internal {

// Something that qualifies a result's figures. Every view shows all of a result's notes, and they
// are worked out from the result alone, so stored results have them too.
struct Note {
  std::string Sentence() const { return detail.empty() ? text : absl::StrCat(text, ": ", detail); }

  std::string code;      // A short name, which docs/results.md lists.
  std::string variant;   // Empty if it is on the whole run.
  std::string text;      // The same for any matrix.
  std::string detail{};  // This result's own figures.
};

inline constexpr const char* kChosenYNote = "chosen-y";
inline constexpr const char* kBeyondToleranceNote = "beyond-tolerance";
inline constexpr const char* kSampledCyclesNote = "sampled-gangs";
inline constexpr const char* kFreeIntersectionNote = "free-intersection";
inline constexpr const char* kSkipAheadFloorNote = "skip-ahead-floor";

std::vector<Note> NotesOf(const RunResult& run);

// The notes that bear on one variant: the run's, and its own.
std::vector<Note> NotesOn(const RunResult& run, const VariantResult& result);

// Each distinct note once, after the variants that share it: "naive, prescient: SENTENCE". They
// have no full stops.
std::vector<std::string> GroupedNotes(std::span<const Note> notes);

// For the end of a table: a blank line, a title, and GroupedNotes() as a list. Empty if there are
// no notes.
std::string NoteLines(std::span<const Note> notes);

// A note, and how many of several matrices have it.
struct NoteCount {
  std::string code;
  std::string variant;
  std::string text;
  Count matrices = 0;
};

// Adds to `counts`: one more matrix's notes, or a count from elsewhere.
void AddNotes(std::span<const Note> notes, std::vector<NoteCount>& counts);
void AddNote(const NoteCount& more, std::vector<NoteCount>& counts);

// Whether the result's cycles leave out intersection that its hardware would have to do.
bool HasFreeIntersection(const RunResult& run, const VariantResult& result);

// How many times as long the result would take under skip-ahead, at least. It is rounded down to
// hundredths.
double SkipAheadFactor(const VariantResult& result);

// "about 1,234 (sampled; 95%: 1,200 to 1,268)", or just the count.
std::string EstimateText(const Estimate& estimate);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_NOTES_H_
