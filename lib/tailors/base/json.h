#ifndef TAILORS_BASE_JSON_H_
#define TAILORS_BASE_JSON_H_

#include <cstdint>
#include <string>

#include "nlohmann/json_fwd.hpp"
#include "tailors/base/status.h"

namespace tailors::internal {

// Keys keep the order in which they were written.
using Json = nlohmann::ordered_json;

// Errors begin with `name` and give the line. A key that stands twice in an object is an error.
absl::StatusOr<Json> ParseJson(absl::string_view text, absl::string_view name);

// Reads a file that people edit: it may have comments, a byte-order mark or be in UTF-16.
absl::StatusOr<Json> ReadJsonFile(const std::string& path);

// One line, or indented. Bytes that are not UTF-8, as in old file names, become U+FFFD.
std::string DumpJson(const Json& value, bool indented = false);

// Throws Json::exception unless `value` is a whole number of 0 or more.
uint64_t WholeFromJson(const Json& value);

// A string as it is, and any other value as JSON.
std::string JsonToText(const Json& value);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_JSON_H_
