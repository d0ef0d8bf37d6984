// Reads a matrix from a file whose format and packing are known only from its content. The first
// bytes either show a matrix format, or a layer of packing such as gzip or tar. A layer is wrapped
// in a Source that unpacks it, and its first bytes are examined in turn. Text is the last resort.

#include "tailors/io/read_matrix.h"

#include <algorithm>
#include <filesystem>

#include "tailors/base/hash.h"
#include "tailors/base/job.h"
#include "tailors/io/archive.h"
#include "tailors/io/checkpoint/tensor_files.h"
#include "tailors/io/finish_reading.h"
#include "tailors/io/foreign_formats.h"
#include "tailors/io/gzip.h"
#include "tailors/io/matlab.h"
#include "tailors/io/matlab4.h"
#include "tailors/io/members.h"
#include "tailors/io/npy_matrix.h"
#include "tailors/io/safetensors.h"
#include "tailors/io/text_formats.h"
#include "tailors/io/zstd.h"

namespace tailors::internal {
namespace {

constexpr int kMaxLayers = 6;

using ReadFunction = std::function<absl::StatusOr<size_t>(std::span<char>)>;
using JumpFunction = std::function<bool(Count)>;

class FunctionSource : public Source {
 public:
  explicit FunctionSource(ReadFunction read, JumpFunction jump = {})
      : read_(std::move(read)), jump_(std::move(jump)) {}
  bool Jump(Count bytes) override { return jump_ && jump_(bytes); }
  absl::StatusOr<size_t> Read(std::span<char> into) override { return read_(into); }

 private:
  ReadFunction read_;
  JumpFunction jump_;
};

// Peels one file's layers of packing until a matrix format shows.
class Unpacker {
 public:
  absl::StatusOr<MatrixFile> ReadStored(const ReadFunction& read, const JumpFunction& jump,
                                        const std::string& name, std::optional<Count> size_bytes,
                                        const ReadOptions& options) {
    JobStage stage("reading " + name, size_bytes.value_or(0));
    Hasher hasher;
    Input input(std::make_unique<FunctionSource>(
                    [&](std::span<char> into) {
                      absl::StatusOr<size_t> size = read(into);
                      stored_bytes_ += size.value_or(0);
                      stage.Advance(size.value_or(0));
                      if (options.hash) hasher.Add({into.data(), size.value_or(0)});
                      return size;
                    },
                    options.hash ? JumpFunction() : jump),
                name, size_bytes);
    TAILORS_ASSIGN_OR_RETURN(MatrixFile file, Read(input, options, 0));
    TAILORS_RETURN_IF_ERROR(FinishReading(name, options, file));
    if (options.hash) file.origin.hash = hasher.Hex();
    return file;
  }

 private:
  // An inner layer, which stops if it grows out of all proportion to the stored file.
  Input Layer(const std::shared_ptr<Source>& source, const std::string& name,
              double max_expansion) {
    const auto read = [=, this](std::span<char> into) -> absl::StatusOr<size_t> {
      TAILORS_ASSIGN_OR_RETURN(const size_t size, source->Read(into));
      unpacked_bytes_ += size;
      if (unpacked_bytes_ > ReadOptions::kFreeExpansionBytes &&
          Ratio(unpacked_bytes_, stored_bytes_) > max_expansion) {
        return absl::OutOfRangeError(
            absl::StrCat(name, ": the data expands more than ", max_expansion,
                         " times; if that is right, raise --max-expansion"));
      }
      return size;
    };
    return {std::make_unique<FunctionSource>(read), name};
  }

  absl::StatusOr<MatrixFile> ReadUnpacked(std::unique_ptr<Source> source, const std::string& name,
                                          const ReadOptions& options, int depth) {
    Input input = Layer(std::move(source), name, options.max_expansion);
    return Read(input, options, depth + 1);
  }

  absl::StatusOr<MatrixFile> ReadPacked(Input& input, Packing packing, const ReadOptions& options,
                                        int depth) {
    if (packing == Packing::kZstd) {
      TAILORS_ASSIGN_OR_RETURN(std::unique_ptr<Source> source,
                               Unzstd(input, options.MemoryBytes()));
      return ReadUnpacked(std::move(source), input.name(), options, depth);
    }
    TAILORS_ASSIGN_OR_RETURN(const std::unique_ptr<Archive> archive, Archive::Open(input, packing));
    if (packing != Packing::kTar && packing != Packing::kZip) {
      TAILORS_ASSIGN_OR_RETURN(const std::optional<std::string> stream, archive->Next());
      if (!stream) return input.Error("the file is empty once decompressed");
      return ReadUnpacked(archive->Member(), input.name(), options, depth);
    }
    return ReadMainMember(
        *archive, input.name(), options,
        [&](const std::string& member) {
          return Layer(archive->Member(),
                       absl::StrCat(input.name(), "(", absl::CHexEscape(member), ")"),
                       options.max_expansion);
        },
        [&](Input& member, const ReadOptions& inner) { return Read(member, inner, depth + 1); });
  }

  absl::StatusOr<MatrixFile> Read(Input& input, const ReadOptions& options, int depth) {
    if (depth > kMaxLayers) return input.Error("packed more than ", kMaxLayers, " layers deep");
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view head, input.Peek(512));
    absl::StatusOr<MatrixFile> file;
    if (IsGzip(head)) {
      file = ReadUnpacked(Gunzip(input), input.name(), options, depth);
    } else if (IsMatlab(head)) {
      file = ReadMatlab(input, options);
    } else if (IsMatlab4(head)) {
      file = ReadMatlab4(input, options);
    } else if (IsNpy(head)) {
      file = ReadNpy(input, options);
    } else if (IsSafetensors(head)) {
      file = ReadSafetensors(input, options);
    } else if (const std::optional<std::string> cause = ForeignBinary(head, input.name())) {
      return input.Error(*cause);
    } else if (const std::optional<Packing> packing = DetectPacking(head)) {
      file = ReadPacked(input, *packing, options, depth);
    } else {
      file = ReadTextMatrix(input, options);
    }
    if (file.ok()) TAILORS_RETURN_IF_ERROR(input.Drain());
    return file;
  }

  Count stored_bytes_ = 0;
  Count unpacked_bytes_ = 0;
};

// A layer of a sharded checkpoint, or of a folder of .npy files.
absl::StatusOr<MatrixFile> ReadFromManyFiles(const std::string& path, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const std::shared_ptr<const Bundle> bundle, OpenTensorFiles(path));
  TAILORS_ASSIGN_OR_RETURN(MatrixFile file, bundle->Read(options));
  file.origin.path = path;
  if (FileHashes hashes; options.hash) {
    TAILORS_ASSIGN_OR_RETURN(file.origin.hash, HashOfMatrixAt(path, hashes));
  }
  return file;
}

}  // namespace

absl::StatusOr<MatrixFile> ReadMatrix(const std::string& path, const ReadOptions& options) {
  std::error_code ignored;
  if (IsShardIndex(path) ||
      (!options.member.empty() && std::filesystem::is_directory(path, ignored)))
    return ReadFromManyFiles(path, options);
  TAILORS_ASSIGN_OR_RETURN(Input stored, Input::OfFile(path));
  absl::StatusOr<MatrixFile> file =
      Unpacker().ReadStored([&](std::span<char> into) { return stored.source().Read(into); },
                            [&](Count bytes) { return stored.source().Jump(bytes); }, stored.name(),
                            stored.size_bytes(), options);
  if (file.ok()) file->origin.path = path;
  return file;
}

absl::StatusOr<MatrixFile> ParseMatrix(absl::string_view bytes, const std::string& name,
                                       const ReadOptions& options) {
  MemorySource source(bytes);
  const auto read = [&](std::span<char> into) { return source.Read(into); };
  return Unpacker().ReadStored(read, {}, name, bytes.size(), options);
}

}  // namespace tailors::internal
