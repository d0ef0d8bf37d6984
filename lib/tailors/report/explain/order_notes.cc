#include "tailors/report/explain/order_notes.h"

#include "nlohmann/json.hpp"
#include "tailors/report/table.h"

namespace tailors::internal {

std::vector<Note> NotesOnTheOrder(const ReorderFacts& reorder) {
  std::vector<Note> notes = {
      {"reordered", "",
       absl::StrCat(reorder.all_dimensions ? "the rows and columns are" : "the rows of A are",
                    " in ", reorder.method,
                    " order; reordering is in the tax, and takes no cycles or energy"),
       absl::StrCat(
           "it took ", Plural(reorder.tax_nonzeros, "visit", "visits"), " to nonzeros",
           reorder.window ? ", with a window of " + Plural(*reorder.window, "row", "rows") : "")}};
  if (reorder.hubs) {
    notes.push_back(
        {kHubsPassedOverNote, "",
         "the affinity order passes over the longest columns of A; raise reorder_budget to count "
         "them",
         absl::StrCat(Plural(reorder.hubs->columns, "column", "columns"), " of ",
                      Grouped(reorder.hubs->least_nonzeros), " nonzeros or more")});
  }
  return notes;
}

}  // namespace tailors::internal
