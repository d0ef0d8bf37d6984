// Picks the main matrix of an archive in a single pass. Each member is ranked by its name, and is
// read at once if it is the best so far, since a stream cannot go back. If unrelated members tie
// for the best rank, the user must choose.

#include "tailors/io/members.h"

#include <filesystem>
#include <map>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/foreign_formats.h"
#include "tailors/io/npz.h"

namespace tailors::internal {
namespace {

// How likely a member is to be the main matrix, going by its name.
enum class Rank { kNever, kOther, kText, kMatrix, kMain };

Rank RankOf(const std::filesystem::path& member, const std::string& wanted) {
  const std::string file = member.filename();
  const std::string name = file == "-" ? file : MatrixName(file);  // `zip` calls a pipe "-".
  if (!wanted.empty()) {
    if (member.lexically_normal() == wanted || file == wanted) return Rank::kMain;
    return name == wanted && !absl::EndsWith(file, ".txt") ? Rank::kMatrix : Rank::kNever;
  }
  const std::string lower = absl::AsciiStrToLower(file);
  for (const char* prefix : {".", "readme", "license", "licence", "meta.", "ent."}) {
    if (absl::StartsWith(lower, prefix)) return Rank::kNever;
  }
  if (absl::StartsWith(file, "out.")) return Rank::kMain;  // KONECT.
  if (name == file) return Rank::kOther;
  if (absl::StrContains(lower.substr(name.size()), ".txt")) return Rank::kText;
  return member.parent_path().filename() == name ? Rank::kMain : Rank::kMatrix;
}

// SuiteSparse names right-hand sides and coordinates NAME_b, NAME_coord and so on.
bool Accompanies(const std::string& member, const std::string& main) {
  return absl::StartsWith(MatrixName(member), MatrixName(main) + "_");
}

// The best member so far, and others of its rank.
struct Choice {
  Rank rank = Rank::kNever;
  std::string name;
  std::vector<std::string> rivals;

  // Whether `member` is the new best.
  bool Offer(const std::string& member, Rank member_rank) {
    if (member_rank == Rank::kNever || member_rank < rank) return false;
    if (member_rank > rank) rivals.clear();
    if (member_rank == rank && !Accompanies(name, member)) {
      rivals.push_back(member);
      return false;
    }
    rank = member_rank;
    name = member;
    return true;
  }
};

}  // namespace

absl::StatusOr<MatrixFile> ReadMainMember(Archive& archive, const std::string& archive_name,
                                          const ReadOptions& options, MemberOpener open,
                                          MatrixReader read) {
  ReadOptions member_options = options;
  member_options.member.clear();
  std::vector<std::string> names;
  std::vector<std::string> unread;  // All that could be matrices, until one has been chosen.
  std::map<std::string, std::string> arrays;
  Count array_room_bytes = options.MemoryBytes() / 2;
  Choice choice;
  const char* foreign = nullptr;
  absl::StatusOr<MatrixFile> best;
  while (true) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<std::string> name, archive.Next());
    if (!name) break;
    if (names.size() < 100) names.push_back(*name);
    if (!IsNamedAsDocument(*name) && RankOf(*name, "") != Rank::kNever) unread.push_back(*name);
    if (foreign == nullptr) foreign = ForeignArchive(*name);
    if (absl::EndsWith(*name, ".npy")) {
      TAILORS_ASSIGN_OR_RETURN(std::string bytes, open(*name).ReadAll(array_room_bytes));
      array_room_bytes -= bytes.size();
      arrays[std::string(absl::StripSuffix(*name, ".npy"))] = std::move(bytes);
    } else if (choice.Offer(*name, RankOf(*name, options.member))) {
      // A better member may follow, so this one's faults do not count yet.
      Input input = open(*name);
      best = read(input, member_options);
      TAILORS_RETURN_IF_ERROR(archive.status());
      if (absl::IsOutOfRange(best.status())) return best;
    }
  }

  if (foreign != nullptr && choice.rank < Rank::kText) return Failure(archive_name, ": ", foreign);
  if (!arrays.empty() && choice.rank < Rank::kMatrix) {
    best = ReadNpz(arrays, options);
    return best.ok() ? best : At(archive_name, best.status());
  }
  if (choice.rank == Rank::kNever) {
    return Failure(archive_name, ": the archive has no ",
                   options.member.empty() ? "matrix" : "member " + Quoted(options.member),
                   "; it holds ", names.empty() ? "nothing" : QuotedList(names), ". See --member");
  }
  std::erase_if(choice.rivals, [&](const auto& rival) { return Accompanies(rival, choice.name); });
  if (!choice.rivals.empty()) {
    choice.rivals.insert(choice.rivals.begin(), choice.name);
    return Failure(archive_name, ": the archive holds several matrices (",
                   QuotedList(choice.rivals), "); pick one with --member");
  }
  if (!best.ok()) return best;
  best->origin.member = choice.name;
  std::erase(unread, choice.name);
  if (options.member.empty()) best->Warn(WarningsOfUnread(choice.name, unread));
  return best;
}

}  // namespace tailors::internal
