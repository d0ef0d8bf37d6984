#include "absl/strings/ascii.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "tailors/base/files.h"
#include "tailors/engine/trace_file.h"
#include "tailors/report/documents/trace_export.h"

namespace tailors::internal::app {

absl::Status Export(Flags& flags) {
  std::string path;
  std::string out = "-";
  std::string format;
  flags.Text("trace", "FILE", path, "A file from 'tailors trace'");
  flags.OutputFile(out, "Where to write; - is standard output");
  flags.Text("--format", "csv|json", format,
             "The format [json with --json or for FILE.json, else csv]");
  return flags.Run("  tailors export enron.trace -o tiles.csv\n  tailors export enron.trace --json",
                   [&] {
                     if (format.empty()) format = WantsJson(flags, out) ? "json" : "csv";
                     absl::AsciiStrToLower(&format);
                     if (format != "json" && format != "csv")
                       return WrongCall("--format is csv or json, not ", Quoted(format));
                     TAILORS_RETURN_IF_ERROR(CheckDistinct(path, out));
                     TAILORS_ASSIGN_OR_RETURN(const Trace trace, ReadTrace(path));
                     TAILORS_ASSIGN_OR_RETURN(AtomicFile file, AtomicFile::Create(out));
                     TAILORS_RETURN_IF_ERROR(format == "json" ? ExportTraceJson(trace, file)
                                                              : ExportTraceCsv(trace, file));
                     TAILORS_RETURN_IF_ERROR(file.Commit());
                     return TellWritten(flags, out);
                   });
}

}  // namespace tailors::internal::app
