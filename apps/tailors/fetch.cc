#include <array>

#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/progress.h"
#include "tailors/base/memory.h"
#include "tailors/fetch/collection.h"
#include "tailors/report/documents/file_views.h"
#include "tailors/study/paper/published.h"

namespace tailors::internal::app {
namespace {

absl::StatusOr<const char*> Get(Collection collection, const IndexEntry& entry) {
  Progress progress;
  collection.download.on_progress = [&](Count done, Count total) {
    if (done == 0) return;
    progress.Show(absl::StrCat(entry.name, ", ", FormatBytes(static_cast<double>(done))),
                  static_cast<double>(done), static_cast<double>(total));
  };
  collection.download.on_retry = [&](const std::string& cause) {
    progress.Clear();
    Warn({cause + "; trying again"});
  };
  TAILORS_ASSIGN_OR_RETURN(const Collection::Got got, collection.Get(entry));
  return std::array{"cached", "downloaded", "unchecked"}[static_cast<size_t>(got)];
}

}  // namespace

absl::Status Fetch(Flags& flags) {
  Selection selection;
  Collection collection;
  std::string suite;
  bool list = false;
  bool refresh = false;
  flags.List("names", "NAME", selection.names, "Matrices, as NAME or GROUP/NAME");
  flags.Text("--suite", "paper", suite, "The 22 matrices of the Tailors paper");
  flags.Number("--min-nonzeros", selection.min_nonzeros,
               "Only matrices with this many nonzeros or more");
  flags.Number("--max-nonzeros", selection.max_nonzeros,
               "Only matrices with this many nonzeros or fewer");
  flags.Text("--kind", "TEXT", selection.kind, "Only matrices whose kind has this text");
  flags.Text("--group", "NAME", selection.group, "Only matrices of this group");
  flags.Switch("--list,--dry-run", list,
               "List the matrices and what running them takes, and get none");
  flags.Text("--cache", "DIR", collection.cache, "Where matrices are kept");
  flags.Text("--mirror", "URL", collection.mirror, "The server");
  flags.Text("--proxy", "URL", collection.download.proxy,
             "A proxy [from http_proxy, https_proxy and no_proxy]");
  flags.Number("--retries", collection.download.retries,
               "Further tries after a fault that may pass");
  flags.Switch("--refresh", refresh, "Get the collection's index again");
  return flags.Run(
      "  tailors fetch email-Enron\n  tailors fetch --suite paper --cache matrices\n"
      "  tailors fetch --kind graph --min-nonzeros 1e5 --max-nonzeros 1e6 --list",
      [&] {
        if (!suite.empty() && suite != "paper")
          return WrongCall("unknown suite ", Quoted(suite), "; there is only 'paper'");
        for (const PublishedMatrix& matrix : PaperSuite()) {
          if (!suite.empty())
            selection.names.push_back(absl::StrCat(matrix.group, "/", matrix.name));
        }
        if (!list && selection.names.empty() && selection.kind.empty() && selection.group.empty() &&
            selection.min_nonzeros == 0 && selection.max_nonzeros == Selection().max_nonzeros) {
          return WrongCall(
              "name a matrix, or give --suite or a filter; see 'tailors fetch --help'");
        }
        TAILORS_ASSIGN_OR_RETURN(const std::vector<IndexEntry> index, collection.Index(refresh));
        TAILORS_ASSIGN_OR_RETURN(const std::vector<IndexEntry> entries, Select(index, selection));
        if (entries.empty()) return Failure("no matrix in the index passes the filter");

        FetchResult fetched{.matrices = {}, .with_forecasts = list};
        Count failures = 0;
        for (const IndexEntry& entry : entries) {
          const absl::StatusOr<const char*> status = list ? "listed" : Get(collection, entry);
          fetched.matrices.push_back({entry.group, entry.name, entry.rows, entry.cols,
                                      entry.nonzeros, entry.kind, collection.PathOf(entry),
                                      status.value_or("failed")});
          if (status.ok()) continue;
          Say(status.status().message());
          fetched.matrices.back().error = std::string(status.status().message());
          ++failures;
        }
        TAILORS_RETURN_IF_ERROR(PrintResult(flags, fetched));
        return failures == 0
                   ? absl::OkStatus()
                   : Failure(failures, " of ", entries.size(), " matrices could not be fetched");
      });
}

}  // namespace tailors::internal::app
