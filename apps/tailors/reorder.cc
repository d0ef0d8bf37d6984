#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/report/documents/order_views.h"
#include "tailors/report/explain/order_notes.h"

namespace tailors::internal::app {

absl::Status ReorderCommand(Flags& flags) {
  const MatrixArgument matrix(flags);
  std::string out = "-";
  flags.OutputFile(
      out,
      "Where to write the old number of each row, from 0: as CSV, or as JSON with --json or "
      "for FILE.json; - is standard output");
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors reorder cit-HepPh.mtx.gz --reorder rcm -o order.csv\n"
      "  tailors reorder poisson3Da.mtx --b same --arch gamma --reorder affinity",
      [&] {
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.ResolveForOrdering());
        TAILORS_RETURN_IF_ERROR(CheckDistinct(matrix.path(), out));
        TAILORS_RETURN_IF_ERROR(CheckDistinct(settings.b, out));
        TAILORS_ASSIGN_OR_RETURN(const auto tracer, matrix.Open(settings));
        const std::shared_ptr<const RowOrder> order = tracer->OrderUnder(settings);
        for (const Note& note : NotesOnTheOrder(order->facts)) Say(note.Sentence());
        return WriteAndTell(
            flags, out,
            WantsJson(flags, out) ? DumpJson(DocumentOf(*order), false) + "\n" : CsvOf(*order));
      });
}

}  // namespace tailors::internal::app
