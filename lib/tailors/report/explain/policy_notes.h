#ifndef TAILORS_REPORT_EXPLAIN_POLICY_NOTES_H_
#define TAILORS_REPORT_EXPLAIN_POLICY_NOTES_H_

#include "tailors/report/explain/notes.h"

namespace tailors::internal {

// The notes on what the GLB keeps of B: on a cache, and on a policy of the user's own. NotesOf()
// includes them.
void AddNotesOnPolicies(const Architecture& machine, const VariantResult& result,
                        std::vector<Note>& notes);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_POLICY_NOTES_H_
