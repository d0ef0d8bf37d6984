#ifndef TAILORS_REPORT_EXPLAIN_ORDER_NOTES_H_
#define TAILORS_REPORT_EXPLAIN_ORDER_NOTES_H_

#include "tailors/report/explain/notes.h"

namespace tailors::internal {

inline constexpr const char* kHubsPassedOverNote = "hubs-passed-over";

// The notes on a reordering: how it was applied, its tax, and the hubs that it passed over.
// NotesOf() includes them.
std::vector<Note> NotesOnTheOrder(const ReorderFacts& reorder);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_ORDER_NOTES_H_
