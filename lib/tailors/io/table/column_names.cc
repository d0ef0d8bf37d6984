// Finds which columns of a table hold an edge's two ends and its value, from the names in its
// header. Names are reduced to stems, such as "from" for "From_Node ID", and looked up in lists of
// the usual pairs: first a matrix's row and column, then a graph's source and target, then the
// rarer ones.

#include "tailors/io/table/column_names.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

using Words = std::initializer_list<absl::string_view>;

// "fromnodeid" for "From_Node ID".
std::string Plain(absl::string_view name) {
  std::string plain = absl::AsciiStrToLower(name);
  for (const char* type : {":token", ":float"})
    plain = std::string(absl::StripSuffix(plain, type));  // RecBole's.
  std::erase_if(plain, [](char c) { return !absl::ascii_isalnum(static_cast<uint8_t>(c)); });
  return plain;
}

// Without the words that only say that it is an id: "from" for "fromnodeid".
absl::string_view Stem(absl::string_view plain) {
  for (const char* word :
       {"ids", "id", "indices", "index", "idx", "ind", "name", "node", "vertex", "entity"}) {
    if (plain != word && !absl::ConsumeSuffix(&plain, word)) absl::ConsumePrefix(&plain, word);
  }
  return plain;
}

class Header {
 public:
  explicit Header(const Fields& names) {
    for (const absl::string_view name : names) names_.push_back(Plain(name));
  }

  // The column that has the earliest of `stems`.
  std::optional<size_t> Find(Words stems) const {
    for (const absl::string_view stem : stems) {
      for (size_t i = 0; i < names_.size(); ++i) {
        if (Stem(names_[i]) == stem) return i;
      }
    }
    return std::nullopt;
  }

  // How many columns have one of `words` in their names.
  size_t CountWith(Words words) const {
    return static_cast<size_t>(std::count_if(names_.begin(), names_.end(), [&](const auto& name) {
      return std::any_of(words.begin(), words.end(),
                         [&](absl::string_view word) { return absl::StrContains(name, word); });
    }));
  }

  std::optional<ColumnRoles> FindPair(Words from_stems, Words to_stems) const {
    const std::optional<size_t> from = Find(from_stems);
    const std::optional<size_t> to = Find(to_stems);
    if (!from || !to) return std::nullopt;
    ColumnRoles roles;
    roles.from = *from;
    roles.to = *to;
    return roles;
  }

  // Two names that differ only in a prefix, such as "SOURCE_SUBREDDIT" and "TARGET_SUBREDDIT".
  std::optional<ColumnRoles> FindTwins() const {
    for (const auto& [first, second] :
         {std::pair{"source", "target"}, {"src", "dst"}, {"from", "to"}}) {
      for (size_t i = 0; i < names_.size(); ++i) {
        absl::string_view rest = names_[i];
        if (!absl::ConsumePrefix(&rest, first)) continue;
        const auto twin = std::find(names_.begin(), names_.end(), absl::StrCat(second, rest));
        if (twin == names_.end()) continue;
        ColumnRoles roles;
        roles.from = i;
        roles.to = static_cast<size_t>(twin - names_.begin());
        return roles;
      }
    }
    return std::nullopt;
  }

  // The columns "node1" and "node2", or the like, unless a column is numbered 0 or 3.
  std::optional<ColumnRoles> FindNumbered() const {
    if (Find({"0", "3"})) return std::nullopt;
    for (const char* word : {"node", "vertex", "id", "entity"}) {
      const auto first = std::find(names_.begin(), names_.end(), absl::StrCat(word, 1));
      if (first != names_.end()) return FindPair({"1"}, {"2"});
    }
    return std::nullopt;
  }

 private:
  std::vector<std::string> names_;
};

// No table of edges is this wide, and a dense one may have any word among its names.
constexpr size_t kMostNamedColumns = 64;

// The one column that has no role yet and is no index.
std::optional<size_t> SpareColumn(const Fields& names, const ColumnRoles& roles) {
  std::vector<size_t> spare;
  for (size_t i = 0; i < names.size(); ++i) {
    if (i != roles.from && i != roles.to && i != roles.weight && i != roles.type &&
        !NamesAnIndex(names[i]))
      spare.push_back(i);
  }
  return spare.size() == 1 ? std::optional(spare[0]) : std::nullopt;
}

// A knowledge graph's triples go from head to tail. Elsewhere an arc goes from tail to head, so
// without a relation the names do not show the direction.
std::optional<ColumnRoles> RolesOfTriples(const Header& header, size_t columns) {
  std::optional<ColumnRoles> roles =
      header.FindPair({"head", "subject", "subj", "sub", "lhs"}, {"tail", "object", "obj", "rhs"});
  if (header.CountWith({"rel", "pred", "prop"}) == 0 && !header.Find({"r", "p"})) {
    if (roles && roles->from > roles->to) std::swap(roles->from, roles->to);
    return roles;
  }
  for (const auto& [head, tail] : {std::pair{"h", "t"}, {"s", "o"}, {"e1", "e2"}}) {
    if (!roles && columns <= 4) roles = header.FindPair({head}, {tail});
  }
  if (!roles && columns == 3 && header.Find({"s"}) == 0) roles = header.FindPair({"s"}, {"t"});
  return roles;
}

// Users and what they rated, documents and their terms, and the like. The first are the rows.
std::optional<ColumnRoles> RolesOfTwoKinds(const Header& header) {
  std::optional<ColumnRoles> roles = header.FindPair(
      {"user", "u", "customer", "reviewer", "visitor", "session", "playlist", "order", "basket"},
      {"item", "i", "movie", "film", "product", "asin", "book", "isbn", "song", "track", "artist",
       "business", "anime", "game", "joke", "recipe", "article", "video"});
  if (!roles) roles = header.FindPair({"doc", "document"}, {"term", "word", "token"});
  if (!roles) roles = header.FindPair({"cell", "barcode", "sample"}, {"gene", "feature"});
  if (!roles) return std::nullopt;
  roles->two_kinds = true;
  roles->value = header.Find({"rating", "count", "value", "score", "freq", "frequency", "tfidf"});
  return roles;
}

}  // namespace

ColumnRoles ColumnRoles::Shifted(size_t count) const {
  ColumnRoles roles = *this;
  roles.from += count;
  roles.to += count;
  for (std::optional<size_t>* place : {&roles.value, &roles.weight, &roles.type}) {
    if (*place) **place += count;
  }
  return roles;
}

std::optional<ColumnRoles> RolesOf(const Fields& names) {
  if (names.size() > kMostNamedColumns) return std::nullopt;
  const Header header(names);
  // In a header "a,b,c,...", single letters are only labels.
  const bool letters = names.size() <= 5;
  std::optional<ColumnRoles> roles = header.FindPair({"row"}, {"col", "column"});
  const std::optional<size_t> value = header.Find({"value", "values", "val", "vals", "data"});
  // Among other columns, "rows" and "cols" are sizes.
  if (!roles && (value || names.size() == 2))
    roles = header.FindPair({"rows"}, {"cols", "columns"});
  if (!roles && letters) roles = header.FindPair({"i"}, {"j"});
  if (roles) roles->rows_and_columns = true;
  if (!roles) {
    roles = header.FindPair(
        {"source", "src", "from", "origin", "sender", "start"},
        {"target", "dst", "tgt", "dest", "destination", "to", "receiver", "recipient", "end"});
  }
  if (!roles) roles = header.FindTwins();
  if (!roles) roles = header.FindNumbered();
  if (!roles && letters) roles = header.FindPair({"u"}, {"v"});
  // A wider header may be a vocabulary, which has these words among others.
  if (!roles && names.size() <= 10) {
    roles = RolesOfTriples(header, names.size());
    if (!roles) roles = RolesOfTwoKinds(header);
  }
  if (!roles) return std::nullopt;

  roles->type = header.Find({"type"});
  roles->weight = header.Find({"weight", "weights"});
  if (roles->rows_and_columns) {
    roles->value = value || roles->weight ? value : SpareColumn(names, *roles);
  } else if (!roles->weight && !roles->two_kinds) {
    roles->weight = value;
  }
  return roles;
}

bool NamesLayerSizes(const Fields& names) {
  if (names.size() > kMostNamedColumns || RolesOf(names)) return false;
  const Header header(names);
  const auto has = [&](Words all) {
    return std::all_of(all.begin(), all.end(), [&](auto one) { return header.Find({one}); });
  };
  // In a header "a,b,c,...", single letters are only labels.
  if ((has({"m", "n", "k"}) || has({"r", "s", "c"})) && !has({"j"}) && !has({"l", "o"}))
    return true;
  if (has({"dimm", "dimn", "dimk"}) || has({"mdim", "ndim", "kdim"}) || has({"cin", "cout"}))
    return true;
  // Of two kinds at least, since "channel1,channel2" may head a matrix.
  const Words words = {"ifmap",   "ofmap",      "filter",      "kernel", "channel", "stride",
                       "padding", "infeatures", "outfeatures", "batch",  "hidden",  "seq"};
  const auto kinds = std::count_if(words.begin(), words.end(),
                                   [&](auto word) { return header.CountWith({word}) > 0; });
  return (kinds > 1 && 4 * header.CountWith(words) >= names.size() && names.size() <= 24) ||
         (has({"rows"}) && header.Find({"cols", "columns"}) &&
          header.Find({"layer", "density", "sparsity"}));
}

bool NameDifferentThings(absl::string_view first, absl::string_view second) {
  const std::string plain_first = Plain(first);
  const std::string plain_second = Plain(second);
  const absl::string_view a = Stem(plain_first);
  const absl::string_view b = Stem(plain_second);
  return std::min(a.size(), b.size()) > 2 && a.substr(0, 3) != b.substr(0, 3) &&
         a.substr(a.size() - 3) != b.substr(b.size() - 3);
}

bool NamesAnIndex(absl::string_view name) {
  const std::string plain = Plain(name);
  return name.empty() || plain == "index" || plain == "level0" || plain == "rownames" ||
         plain == "rowname" || absl::StartsWith(plain, "unnamed");
}

bool NamesNoVertex(absl::string_view name) {
  const Words words = {"weight",    "weights",     "value",    "values", "time",     "timestamp",
                       "date",      "count",       "score",    "rating", "relation", "rel",
                       "predicate", "interaction", "edgetype", "etype"};
  const std::string plain = Plain(name);
  return NamesAnIndex(name) || std::count(words.begin(), words.end(), Stem(plain)) != 0;
}

bool AreColumnPlaces(const Fields& words) {
  return std::all_of(words.begin(), words.end(),
                     [](absl::string_view word) { return ParseWhole(word).value_or(0) > 0; });
}

absl::StatusOr<ColumnRoles> ParseColumns(const std::string& setting, const Fields& header) {
  Fields words;
  SplitFields(setting, ',', words);
  const bool by_place = AreColumnPlaces(words);
  std::vector<size_t> places;
  for (const absl::string_view word : words) {
    const auto named = std::find_if(header.begin(), header.end(), [&](absl::string_view name) {
      return absl::EqualsIgnoreCase(name, word);
    });
    if (by_place) {
      places.push_back(*ParseWhole(word) - 1);
    } else if (named != header.end()) {
      places.push_back(static_cast<size_t>(named - header.begin()));
    }
  }
  const bool chosen = places.size() == words.size();
  // "weight,row,col" may well repeat the file's own header.
  if (const std::optional<ColumnRoles> roles = RolesOf(words);
      roles && !by_place && !(chosen && roles->two_kinds && words.size() <= 3)) {
    if (!chosen) return *roles;
    ColumnRoles moved = *roles;
    moved.from = places[roles->from];
    moved.to = places[roles->to];
    for (std::optional<size_t>* place : {&moved.value, &moved.weight, &moved.type}) {
      if (*place) *place = places[**place];
    }
    return moved;
  }
  if (!chosen || places.size() < 2 || places.size() > 3 || places[0] == places[1]) {
    return Failure(
        "--columns ", Quoted(setting),
        " does not give the row, the column and perhaps the value by their places from 1 (2,3) or "
        "by their names in the header, nor name every column (index,row,col)");
  }
  ColumnRoles roles;
  roles.from = places[0];
  roles.to = places[1];
  if (places.size() == 3) roles.value = places[2];
  const std::optional<ColumnRoles> named = RolesOf(header);
  roles.two_kinds = named && named->two_kinds &&
                    std::minmax(roles.from, roles.to) == std::minmax(named->from, named->to);
  return roles;
}

std::optional<size_t> ParseOneColumn(absl::string_view setting, const Fields& header) {
  if (const Count place = ParseWhole(setting).value_or(0); place > 0) return place - 1;
  for (size_t i = 0; i < header.size() && !setting.empty(); ++i) {
    if (absl::EqualsIgnoreCase(header[i], setting)) return i;
  }
  return std::nullopt;
}

std::optional<ColumnRange> ParseColumnRange(absl::string_view setting) {
  const size_t dash = setting.find('-');
  if (dash == absl::string_view::npos) return std::nullopt;
  const Count first = ParseWhole(setting.substr(0, dash)).value_or(0);
  const std::optional<Count> last = ParseWhole(setting.substr(dash + 1));
  if (first == 0 || (dash + 1 < setting.size() && last.value_or(0) < first)) return std::nullopt;
  return ColumnRange{first - 1, last};
}

}  // namespace tailors::internal
