#include "tailors/base/json.h"

#include <set>
#include <vector>

#include "tailors/base/json_object.h"
#include "tailors/base/unicode.h"

namespace tailors::internal {

absl::StatusOr<Json> ParseJson(absl::string_view text, absl::string_view name) {
  constexpr int kMaxDepth = 64;
  std::vector<std::set<std::string>> keys;
  absl::Status fault;
  const auto check = [&](int depth, Json::parse_event_t event, Json& value) {
    if (depth > kMaxDepth) fault.Update(Failure(name, ": nested deeper than ", kMaxDepth));
    if (!fault.ok()) return false;
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key && !keys.back().insert(value.get<std::string>()).second) {
      fault = Failure(name, ": the key ", Quoted(value.get<std::string>()), " is given twice");
    }
    return true;
  };
  try {
    Json value = Json::parse(text.begin(), text.end(), check, true, /*ignore_comments=*/true);
    if (!fault.ok()) return fault;
    return value;
  } catch (const Json::exception& error) {
    const absl::string_view what = error.what();
    return Failure(name, ": not valid JSON: ", what.substr(what.find(' ') + 1, 200));
  }
}

absl::StatusOr<Json> ReadJsonFile(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  return ParseJson(text, path);
}

std::string DumpJson(const Json& value, bool indented) {
  return value.dump(indented ? 2 : -1, ' ', false, Json::error_handler_t::replace);
}

void Reserve(Json::object_t& object, size_t more) {
  constexpr size_t kSpare = 4;
  if (object.size() + more > object.capacity()) object.reserve(object.size() + more + kSpare);
}

uint64_t WholeFromJson(const Json& value) {
  return value.get_ref<const Json::number_unsigned_t&>();
}

std::string JsonToText(const Json& value) {
  return value.is_string() ? value.get<std::string>() : DumpJson(value);
}

}  // namespace tailors::internal
