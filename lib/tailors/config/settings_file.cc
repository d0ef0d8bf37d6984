#include "tailors/config/settings_file.h"

#include <yaml-cpp/yaml.h>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/base/unicode.h"

namespace tailors::internal {
namespace {

bool HasYamlExtension(absl::string_view path) {
  return absl::EndsWithIgnoreCase(path, ".yaml") || absl::EndsWithIgnoreCase(path, ".yml");
}

bool BeginsAsJson(absl::string_view text) {
  text = absl::StripLeadingAsciiWhitespace(text);
  return text.empty() || absl::StrContains("{[/", text[0]);
}

class YamlConverter {
 public:
  YamlConverter(const std::string& path, std::map<std::string, int>& lines)
      : path_(path), lines_(lines) {}

  absl::StatusOr<Json> Convert(const std::string& text) {
    try {
      std::vector<YAML::Node> documents = YAML::LoadAll(text);
      std::erase_if(documents, [](const YAML::Node& document) { return document.IsNull(); });
      if (documents.empty()) return Failure(path_, ": the file has no settings");
      if (documents.size() > 1)
        return ErrorAt(documents[1].Mark(), "a second YAML document begins; keep to one");
      if (!documents[0].IsMap())
        return ErrorAt(documents[0].Mark(), "settings are written as 'key: value', one to a line");
      return JsonOf(documents[0], "", 0);
    } catch (const YAML::Exception& error) {
      return ErrorAt(error.mark,
                     "this is not valid YAML; look here or just above for a tab, a wrong indent, "
                     "or an open bracket or quote");
    }
  }

 private:
  static constexpr int kMostDepth = 64;
  // Aliases can make a small file stand for a huge document.
  static constexpr Count kMostNodes = 2'000'000;

  absl::Status ErrorAt(const YAML::Mark& mark, absl::string_view cause) const {
    return Failure(path_, mark.is_null() ? "" : absl::StrCat(":", mark.line + 1), ": ", cause);
  }

  absl::StatusOr<Json> JsonOf(const YAML::Node& node, const std::string& prefix, int depth) {
    if (depth > kMostDepth || ++nodes_ > kMostNodes) {
      return ErrorAt(node.Mark(),
                     absl::StrCat("with its aliases, the file is deeper than ", kMostDepth,
                                  " or has more than ", kMostNodes, " values"));
    }
    if (node.IsMap()) return ObjectOf(node, prefix, depth);
    if (!node.IsSequence()) return Json(node.Scalar());
    Json list = Json::array();
    for (const YAML::Node& item : node) {
      if (item.IsNull()) return ErrorAt(node.Mark(), "an item of this list is empty");
      TAILORS_ASSIGN_OR_RETURN(list.emplace_back(), JsonOf(item, prefix, depth + 1));
    }
    return list;
  }

  absl::StatusOr<Json> ObjectOf(const YAML::Node& node, const std::string& prefix, int depth) {
    Json object = Json::object();
    Json merged = Json::object();
    for (const auto& item : node) {
      const YAML::Mark mark = item.first.Mark();
      if (!item.first.IsScalar()) return ErrorAt(mark, "a key must be plain text");
      const std::string& key = item.first.Scalar();
      if (item.second.IsNull()) return ErrorAt(mark, Quoted(prefix + key) + " has no value");
      if (object.contains(key)) return ErrorAt(mark, "the key " + Quoted(key) + " is given twice");
      if (key == "<<" && item.second.IsMap()) {
        TAILORS_ASSIGN_OR_RETURN(merged, JsonOf(item.second, prefix, depth + 1));
        continue;
      }
      lines_[prefix + key] = mark.line + 1;
      TAILORS_ASSIGN_OR_RETURN(object[key], JsonOf(item.second, prefix + key + ".", depth + 1));
    }
    // YAML's merge key supplies the keys that the map does not have itself.
    merged.update(object);
    return merged;
  }

  const std::string& path_;
  std::map<std::string, int>& lines_;
  Count nodes_ = 0;
};

}  // namespace

bool HasSettingsExtension(absl::string_view path) {
  return HasYamlExtension(path) || absl::EndsWithIgnoreCase(path, ".json");
}

absl::StatusOr<SettingsFile> SettingsFile::Read(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  const bool is_yaml = HasSettingsExtension(path) ? HasYamlExtension(path) : !BeginsAsJson(text);
  SettingsFile file;
  TAILORS_ASSIGN_OR_RETURN(file.document, is_yaml ? YamlConverter(path, file.lines).Convert(text)
                                                  : ParseJson(text, path));
  return file;
}

absl::Status SettingsFile::Check(const std::vector<Assignment>& assignments,
                                 const std::string& prefix) const {
  for (const Assignment& assignment : assignments) {
    absl::Status status = CheckValue(assignment);
    if (status.ok()) continue;
    for (const auto& [dotted, line] : lines) {
      absl::string_view key = dotted;
      if (absl::ConsumePrefix(&key, prefix) && KeyAsListed(key) == assignment.key)
        return At(absl::StrCat("line ", line), status);
    }
    return status;
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
