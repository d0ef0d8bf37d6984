#include "tailors/io/matrix_file.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "tailors/base/memory.h"

namespace tailors::internal {

Count ReadOptions::MemoryBytes() const {
  return memory_bytes != 0 ? memory_bytes : MemoryLimitBytes();
}

absl::Status ReadOptions::Declare(MatrixSize size) const {
  if (size_wanted == nullptr) return absl::OkStatus();
  *size_wanted = size;
  return absl::CancelledError("only the size was wanted");
}

absl::Status ReadOptions::CheckSize(Count rows, Count cols, Count nonzeros) const {
  if (std::max(rows, cols) > kMaxIndex) {
    return Failure("a matrix of ", rows, " x ", cols, " is beyond the limit of ", kMaxIndex,
                   " rows or columns");
  }
  const double needed = bytes_per_nonzero * static_cast<double>(nonzeros) +
                        bytes_per_row * static_cast<double>(rows + cols);
  const auto allowed = static_cast<double>(MemoryBytes());
  if (needed <= allowed) return absl::OkStatus();
  return TooLarge("a matrix of ", rows, " x ", cols, " with ", nonzeros, " entries needs about ",
                  FormatBytes(needed), " of memory, and the limit is ", FormatBytes(allowed),
                  "; see --memory");
}

MatrixFile::MatrixFile(Matrix read, std::string format) : matrix(std::move(read)) {
  origin.format = std::move(format);
  origin.rows = matrix.rows();
  origin.cols = matrix.cols();
  origin.nonzeros = matrix.nonzeros();
}

MatrixFile MatrixFile::Generated(Matrix matrix) {
  MatrixFile file(std::move(matrix), "generated");
  file.origin.synthetic = true;
  return file;
}

bool HasExtension(absl::string_view path, absl::string_view extension) {
  const std::string name = absl::AsciiStrToLower(path.substr(path.rfind('/') + 1));
  const size_t at = name.rfind(std::string(extension));
  if (at == std::string::npos) return false;
  const size_t end = at + extension.size();
  return end == name.size() || name[end] == '.' || name[end] == ')';
}

bool IsNamedAsDocument(absl::string_view path) {
  constexpr std::array kExtensions = {".md",  ".json",  ".jsonl", ".html", ".png", ".jpg",
                                      ".svg", ".pdf",   ".log",   ".py",   ".sh",  ".yaml",
                                      ".yml", ".trace", ".jinja", ".model"};
  const std::string name = absl::AsciiStrToLower(path.substr(path.rfind('/') + 1));
  return absl::StartsWith(name, ".") || absl::StartsWith(name, "readme") ||
         absl::StartsWith(name, "licens") ||
         std::ranges::any_of(
             kExtensions, [&](const char* extension) { return absl::EndsWith(name, extension); });
}

std::string MatrixName(absl::string_view path) {
  if (path == "-") return "stdin";
  // From the outside in, as they nest.
  constexpr std::array kExtensions = {
      ".index.json", ".gz",  ".bz2", ".xz",  ".zst",  ".zstd",  ".zip",         ".tgz",
      ".tar",        ".mtx", ".mm",  ".mat", ".npz",  ".npy",   ".safetensors", ".rb",
      ".hb",         ".rua", ".rsa", ".rra", ".smtx", ".edges", ".edgelist",    ".adjlist",
      ".graph",      ".gr",  ".txt", ".csv", ".tsv"};
  absl::string_view name = path.substr(path.rfind('/') + 1);
  for (const absl::string_view extension : kExtensions) {
    if (name.size() > extension.size() && absl::EndsWithIgnoreCase(name, extension)) {
      name.remove_suffix(extension.size());
    }
  }
  return std::string(name);
}

}  // namespace tailors::internal
