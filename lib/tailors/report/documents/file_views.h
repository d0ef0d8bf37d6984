#ifndef TAILORS_REPORT_DOCUMENTS_FILE_VIEWS_H_
#define TAILORS_REPORT_DOCUMENTS_FILE_VIEWS_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/base/json.h"
#include "tailors/io/matrix_file.h"
#include "tailors/matrix/generate.h"

// What the commands that read, make and get files have to say of them.
namespace tailors::internal {

struct MatrixInfo {
  Origin origin;
  double read_seconds = 0;
};

struct GeneratedFile {
  Recipe recipe;
  Origin origin;
};

struct WrittenFile {
  std::string path;
  Count bytes = 0;
};

struct FetchResult {
  struct Item {
    std::string group;
    std::string name;
    Count rows = 0;
    Count cols = 0;
    Count nonzeros = 0;
    std::string kind;
    std::string path;
    std::string status;
    std::optional<std::string> error{};
  };

  std::vector<Item> matrices;
  bool with_forecasts = false;  // Of a default run of each.
};

// A tailors.info/1 document, and the same for people.
Json DocumentOf(const MatrixInfo& info);
std::string TableOf(const MatrixInfo& info);

// tailors.generate/1.
Json DocumentOf(const GeneratedFile& file);
std::string TableOf(const GeneratedFile& file);

// tailors.written/1.
Json DocumentOf(const WrittenFile& file);
std::string TableOf(const WrittenFile& file);

// tailors.fetch/1.
Json DocumentOf(const FetchResult& fetched);
std::string TableOf(const FetchResult& fetched);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_FILE_VIEWS_H_
