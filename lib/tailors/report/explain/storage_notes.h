// The notes on widths and storage formats. NotesOf() includes them.
#ifndef TAILORS_REPORT_EXPLAIN_STORAGE_NOTES_H_
#define TAILORS_REPORT_EXPLAIN_STORAGE_NOTES_H_

#include "tailors/report/explain/notes.h"

namespace tailors::internal {

void AddNotesOnStorage(const RunResult& run, std::vector<Note>& notes);
void AddNotesOnStorage(const RunResult& run, const VariantResult& result, std::vector<Note>& notes);

// Those of the notes which say that the machine could not be built as it is described. They are
// warnings too, since whoever reads only the JSON's figures would miss them.
std::vector<std::string> WarningsOf(const RunResult& run);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_STORAGE_NOTES_H_
