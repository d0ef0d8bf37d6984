#include "tailors/fetch/collection_index.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "tailors/base/unicode.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

bool IsPlainWord(absl::string_view word) {
  return !word.empty() && word[0] != '.' && std::all_of(word.begin(), word.end(), [](char c) {
    return absl::ascii_isalnum(static_cast<uint8_t>(c)) || absl::StrContains("_-.+", c);
  });
}

std::optional<IndexEntry> ParseEntry(absl::string_view line) {
  constexpr size_t kKindField = 11;
  const std::vector<std::string> fields = absl::StrSplit(line, ',');
  if (fields.size() <= kKindField || !IsPlainWord(fields[0]) || !IsPlainWord(fields[1]))
    return std::nullopt;
  const auto rows = ParseWhole(fields[2]);
  const auto cols = ParseWhole(fields[3]);
  const auto nonzeros = ParseWhole(fields[4]);
  if (!rows || !cols || !nonzeros) return std::nullopt;
  return IndexEntry{fields[0], fields[1], *rows, *cols, *nonzeros, fields[kKindField]};
}

std::string FullName(const IndexEntry& entry) { return absl::StrCat(entry.group, "/", entry.name); }

absl::StatusOr<IndexEntry> FindByName(const std::vector<IndexEntry>& index,
                                      const std::string& name) {
  std::vector<std::string> alike;
  std::vector<IndexEntry> found;
  for (const IndexEntry& entry : index) {
    if (entry.name == name || FullName(entry) == name) found.push_back(entry);
    if (absl::EqualsIgnoreCase(entry.name, name.substr(name.rfind('/') + 1)))
      alike.push_back(FullName(entry));
  }
  if (found.size() == 1) return found[0];
  return Failure(
      Quoted(name), found.empty() ? " is not in the collection's index" : " is in several groups",
      alike.empty() ? "; --refresh gets the index again" : "; try " + absl::StrJoin(alike, " or "));
}

}  // namespace

absl::StatusOr<std::vector<IndexEntry>> ReadCollectionIndex(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  std::vector<absl::string_view> lines = absl::StrSplit(Trim(text), '\n');
  const std::optional<Count> count = ParseWhole(Trim(lines[0]));
  if (!count)
    return Failure(path,
                   ":1: not the collection's index, which begins with a count: ", Quoted(lines[0]));
  std::vector<IndexEntry> index;
  for (size_t i = 2; i < lines.size(); ++i) {  // The second line is a date.
    if (Trim(lines[i]).empty()) continue;
    const std::optional<IndexEntry> entry = ParseEntry(Trim(lines[i]));
    if (!entry)
      return Failure(path, ":", i + 1,
                     ": not a line of the collection's index: ", Quoted(lines[i]));
    index.push_back(*entry);
  }
  if (index.size() != *count)
    return Failure(path, ": the index declares ", *count, " matrices and has ", index.size());
  return index;
}

absl::StatusOr<std::vector<IndexEntry>> Select(const std::vector<IndexEntry>& index,
                                               const Selection& selection) {
  std::vector<IndexEntry> chosen = selection.names.empty() ? index : std::vector<IndexEntry>();
  for (const std::string& name : selection.names) {
    TAILORS_ASSIGN_OR_RETURN(const IndexEntry entry, FindByName(index, name));
    const auto same = [&](const IndexEntry& other) { return FullName(other) == FullName(entry); };
    if (std::none_of(chosen.begin(), chosen.end(), same)) chosen.push_back(entry);
  }
  std::erase_if(chosen, [&](const IndexEntry& entry) {
    return entry.nonzeros < selection.min_nonzeros || entry.nonzeros > selection.max_nonzeros ||
           !absl::StrContains(absl::AsciiStrToLower(entry.kind),
                              absl::AsciiStrToLower(selection.kind)) ||
           (!selection.group.empty() && !absl::EqualsIgnoreCase(entry.group, selection.group));
  });
  return chosen;
}

}  // namespace tailors::internal
