#include "tailors/io/table/declarations.h"

#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/io/matrix_market_header.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// The number after `label` among `words`.
std::optional<Count> Labelled(const std::vector<std::string>& words, absl::string_view label) {
  for (size_t i = 0; i + 1 < words.size(); ++i) {
    if (words[i] == label) return ParseWhole(words[i + 1]);
  }
  return std::nullopt;
}

}  // namespace

void Declarations::Read(absl::string_view comment, Count line) {
  comment = Trim(comment);
  hash_comments |= absl::StartsWith(comment, "#");
  const std::vector<std::string> words = absl::StrSplit(
      absl::AsciiStrToLower(comment.substr(0, 200)), absl::ByAnyChar("#%: \t"), absl::SkipEmpty());
  if (words.empty()) return;
  const std::string& first = words[0];

  if (IsMatrixMarketBanner(comment)) {
    matrix_market = edge_list = ids_from_one = true;
    undirected = absl::EndsWith(words.back(), "symmetric") || words.back() == "hermitian";
  } else if (comment[0] == '%' && (first == "sym" || first == "asym" || first == "bip")) {
    konect = edge_list = ids_from_one = true;
    bipartite = first == "bip";
    undirected = first == "sym";
  } else if (first == "undirected") {
    // Only at the start: SNAP's directed email-Enron speaks of "undirected edges" further on.
    undirected = true;
  } else if (first == "gmt") {
    adjacency_list = true;
  } else if (first == "nodes" && Labelled(words, "nodes") && Labelled(words, "edges")) {
    edge_list = true;
    rows = cols = *Labelled(words, "nodes");
    edges = Labelled(words, "edges");
    counts_line = line;
  } else if ((konect || matrix_market) && !edges && words.size() <= 3) {
    std::vector<Count> counts;
    for (const std::string& word : words) {
      const std::optional<Count> count = ParseWhole(word);
      if (!count) return;
      counts.push_back(*count);
    }
    if (counts.size() < 3) return;
    edges = counts[konect ? 0 : 2];
    rows = counts[konect ? 1 : 0];
    cols = counts[konect ? 2 : 1];
    bipartite |= rows != cols && matrix_market;
    counts_line = line;
  }
}

}  // namespace tailors::internal
