#include "tailors/engine/operand_b.h"

#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "tailors/base/random.h"
#include "tailors/base/status.h"
#include "tailors/base/typed_text.h"
#include "tailors/io/held_matrix.h"
#include "tailors/io/read_matrix.h"
#include "tailors/matrix/generate.h"

namespace tailors::internal {
namespace {

absl::StatusOr<Index> WidthOf(const ShapeOfB& shape) {
  if (shape.width) return static_cast<Index>(*shape.width);
  return WrongCall(
      "b: the letter N stands for a layer's own width only in a network; give a number, as in ",
      shape.WithWidth(64));
}

// Draws B for random:N:DENSITY. Each position is a nonzero with the same chance, as in unstructured
// activations after a ReLU.
absl::StatusOr<MatrixFile> RandomB(const Settings& settings, Index k) {
  // A stream of its own, so that B differs from the matrix that `generate` makes with the same
  // seed.
  constexpr uint64_t kStreamOfB = 0xb;
  TAILORS_ASSIGN_OR_RETURN(const ShapeOfB shape, ShapeOfB::Parse(settings.b));
  TAILORS_ASSIGN_OR_RETURN(const Index n, WidthOf(shape));
  Recipe recipe{.rows = k, .cols = n, .seed = Random(settings.tiler.seed, kStreamOfB).Next()};
  recipe.nonzeros = SizeOfRandomB(settings.b, k).nonzeros;
  TAILORS_RETURN_IF_ERROR(
      At("--b " + settings.b, settings.reader.CheckSize(k, n, recipe.nonzeros)));
  TAILORS_ASSIGN_OR_RETURN(const Matrix matrix, Generate(recipe));
  MatrixFile file = MatrixFile::Generated(matrix);
  file.origin.hash = HashOfPattern(matrix.ByRows());
  return file;
}

ReadOptions OptionsOf(const ReadingOfB& reading, ReadOptions options) {
  options.member = reading.member;
  options.format = reading.format;
  options.columns = reading.columns;
  options.ids_from_file = reading.ids == ReadingOfB::Ids::kAuto;
  options.ids =
      options.ids_from_file ? Ids::kZero : static_cast<Ids>(static_cast<int>(reading.ids) - 1);
  options.undirected = reading.undirected;
  options.groups = 0;
  return options;
}

// The readers' messages advise flags such as --format, which are for A. This puts B's flags in
// their place.
std::string WithFlagsOfB(absl::string_view message) {
  return absl::StrReplaceAll(message, {{"--member", "--b-member"},
                                       {"--format", "--b-format"},
                                       {"--columns", "--b-columns"},
                                       {"--ids", "--b-ids"},
                                       {"--undirected", "--b-undirected"}});
}

// Reads B's file under B's own settings. Release 0.2.0 read it with A's `format`, `columns` and
// `ids`, and calls that rely on that must keep working. So if B has no settings of its own, and the
// file cannot be read or does not have `k` rows, it is read again with A's.
absl::StatusOr<MatrixFile> ReadFileOfB(const Settings& settings, Index k) {
  absl::StatusOr<MatrixFile> file = ReadMatrix(settings.b, OptionsForB(settings));
  ReadingOfB like_a = ReadingOfB::Like(settings.reader);
  like_a.undirected = settings.b_reader.undirected;
  const bool has_none =
      settings.b_reader == ReadingOfB{.member = "", .columns = "", .undirected = like_a.undirected};
  if (has_none && like_a != settings.b_reader) {
    // Triplets without a header can be misread as an edge list, whose square matrix may have `k`
    // rows all the same.
    const bool may_be_triplets =
        file.ok() && like_a.format == Format::kTriplets && file->origin.format == "edge-list";
    if (!file.ok() || file->origin.rows != k || may_be_triplets) {
      absl::StatusOr<MatrixFile> retried =
          ReadMatrix(settings.b, OptionsOf(like_a, settings.reader));
      if (retried.ok() && retried->origin.rows == k) {
        file = std::move(retried);
        file->warnings.push_back(settings.b +
                                 ": it was read with A's format, columns and ids, which it seems "
                                 "to need; b.format, b.columns and b.ids are its own");
      }
    } else if (!file->origin.ids.empty()) {
      file->warnings.push_back(settings.b +
                               ": format, columns and ids are for A alone; b.format, b.columns and "
                               "b.ids say how B is read");
    }
  }
  if (file.ok() && settings.reader.undirected && file->origin.rows == file->origin.cols &&
      !file->origin.undirected)
    file->warnings.push_back(settings.b + ": undirected mirrors A alone; b.undirected mirrors B");
  if (file.ok() && !settings.reader.member.empty() && settings.b_reader.member.empty() &&
      !file->origin.member.empty())
    file->warnings.push_back(absl::StrCat(settings.b, ": member is for A alone, and B is ",
                                          Quoted(file->origin.member), "; b.member picks another"));
  return file;
}

}  // namespace

absl::StatusOr<ShapeOfB> ShapeOfB::Parse(absl::string_view b) {
  const std::vector<std::string> parts = absl::StrSplit(b, ':');
  if (parts.size() != (IsRandom(b) ? 3 : 2))
    return WrongCall("b: ", Quoted(b),
                     " is not dense:N or random:N:DENSITY, such as dense:64 or random:64:0.5");
  ShapeOfB shape;
  if (absl::AsciiStrToLower(parts[1]) != "n") {
    shape.width = ParseCount(parts[1], kUsualKilo).value_or(0);
    if (shape.width == 0U || shape.width > kMaxIndex)
      return WrongCall("b: ", parts[0], ":WIDTH needs a width from 1 to ", kMaxIndex);
  }
  if (!IsRandom(b)) return shape;
  shape.density = parts[2];
  if (const double density = ParseShare(shape.density).value_or(0); !(density > 0 && density <= 1))
    return WrongCall("b: the density ", Quoted(shape.density),
                     " must be above 0 and at most 1, such as 0.5 or 50%");
  return shape;
}

std::string ShapeOfB::WithWidth(Count n) const {
  return density.empty() ? absl::StrCat(kDensePrefix, n)
                         : absl::StrCat(kRandomPrefix, n, ":", density);
}

absl::StatusOr<Matrix> DenseB(absl::string_view b, Index k) {
  TAILORS_ASSIGN_OR_RETURN(const ShapeOfB shape, ShapeOfB::Parse(b));
  TAILORS_ASSIGN_OR_RETURN(const Index n, WidthOf(shape));
  return Matrix(Pattern::Dense(n, k)).Transposed();
}

absl::StatusOr<MatrixFile> OpenB(const Settings& settings, Index k) {
  if (IsRandom(settings.b)) return RandomB(settings, k);
  absl::StatusOr<MatrixFile> file = ReadFileOfB(settings, k);
  if (!file.ok()) return WithMessage(file.status(), WithFlagsOfB(file.status().message()));
  for (std::string& warning : file->warnings) warning = WithFlagsOfB(warning);
  return file;
}

MatrixSize SizeOfRandomB(absl::string_view b, Count k) {
  if (!IsRandom(b)) return {};
  const ShapeOfB shape = ShapeOfB::Parse(b).value_or(ShapeOfB());
  if (!shape.width) return {};
  return {k, *shape.width,
          NonzerosAt(ParseShare(shape.density).value_or(0), {.rows = k, .cols = *shape.width})};
}

ReadOptions OptionsForB(const Settings& settings) {
  return OptionsOf(settings.b_reader, settings.reader);
}

StageKey KeyOfA(Settings settings) {
  settings.b.clear();
  settings.b_reader = {};
  return KeyOf(settings, kReading);
}

StageKey KeyOfB(const Settings& settings) {
  StageKey key = KeyOf(settings, kReading);
  if (IsRandom(settings.b)) key.emplace_back(Count{settings.tiler.seed});
  return key;
}

}  // namespace tailors::internal
