#ifndef TAILORS_IO_MATRIX_FILE_H_
#define TAILORS_IO_MATRIX_FILE_H_

#include <string>
#include <vector>

#include "tailors/base/status.h"
#include "tailors/matrix/matrix.h"

namespace tailors::internal {

// How an edge list's ids become rows and columns.
enum class Ids {
  kZero,     // As written.
  kOne,      // The first vertex is written as 1.
  kCompact,  // Renumbered from 0 without gaps, in rising order.
};

// How to read a table that has no banner to say so.
enum class Format {
  kDetect,
  kMatrixMarket,  // Needed only for a file without a banner.
  kEdges,
  kTriplets,   // Row, column and value.
  kDense,      // Every entry, a row on each line.
  kAdjacency,  // A vertex on each line, followed by its neighbours.
  kMetis,
  kEdgeIndex,  // One row of sources and one of targets.
  kCounted,    // An edge list that begins with its numbers of vertices and edges.
};

struct MatrixSize {
  Count rows = 0;
  Count cols = 0;
  Count nonzeros = 0;
};

struct ReadOptions {
  static constexpr Count kFreeExpansionBytes = Count{256} << 20;

  bool keep_zeros = false;
  Ids ids = Ids::kZero;
  Format format = Format::kDetect;
  std::string member;  // Of an archive, or a variable, array or layer. Empty: the main matrix.

  Count memory_bytes = 0;         // 0: what the machine or the job allows.
  double bytes_per_nonzero = 16;  // What the caller will need; the default is reading alone.
  double bytes_per_row = 8;       // The same, for each row and each column.
  double max_expansion = 250;     // Of compressed input, beyond kFreeExpansionBytes.
  bool hash = true;
  std::string columns{};    // Which columns of a table to read; see table/column_names.h.
  bool undirected = false;  // Each entry also stands for its mirror image.
  // Under Ids::kZero: whether the file may decide the numbering, as it does where KONECT's ids
  // start at 1, or where vertices have names.
  bool ids_from_file = true;
  // If this is set, reading stops at a header that declares the matrix's size. The size is stored
  // here, and the status is "cancelled".
  MatrixSize* size_wanted = nullptr;
  Count groups = 0;  // Of a convolution. 0: as its checkpoint suggests.

  bool FileChoosesIds() const { return ids == Ids::kZero && ids_from_file; }

  Count MemoryBytes() const;

  // A reader calls this with the size that its header declares, counting a symmetric matrix's
  // entries twice. See `size_wanted`.
  absl::Status Declare(MatrixSize size) const;

  // Refuses a matrix that is beyond the limits on size or memory.
  absl::Status CheckSize(Count rows, Count cols, Count nonzeros) const;
};

// Where a matrix came from.
struct Origin {
  std::string path;
  std::string hash;    // Of the file's bytes as stored.
  std::string format;  // "matrix-market", "edge-list", ...
  std::string member;
  std::string ids;  // For edge lists: "zero", "one" or "compact".
  bool synthetic = false;
  Count rows = 0;
  Count cols = 0;
  Count nonzeros = 0;
  bool undirected = false;            // Edges were mirrored.
  std::vector<Count> kernel_shape{};  // Of a convolution's weights, before they were flattened.
  Count groups = 1;  // Of a convolution. With more than one, the matrix is block-diagonal.
  // What the file does not say and the reader had to infer. No sentence names the file, so the same
  // assumption reads the same for every file.
  std::vector<std::string> assumed{};

  friend bool operator==(const Origin&, const Origin&) = default;
};

struct MatrixFile {
  MatrixFile() = default;
  MatrixFile(Matrix read, std::string format);
  // For what a generator made, which no file holds.
  static MatrixFile Generated(Matrix matrix);

  void Warn(const std::vector<std::string>& more) {
    warnings.insert(warnings.end(), more.begin(), more.end());
  }

  Matrix matrix;
  Origin origin;
  std::vector<std::string> warnings;
  bool columns_chosen = false;  // By ReadOptions::columns.
};

// Whether the file's name has `extension`, such as ".mtx", in any case and under any packing.
bool HasExtension(absl::string_view path, absl::string_view extension);

// Whether the file's name shows that it is no matrix: a README, a picture, a script and so on.
bool IsNamedAsDocument(absl::string_view path);

// "email-Enron" for "data/email-Enron.mtx.gz".
std::string MatrixName(absl::string_view path);

}  // namespace tailors::internal

#endif  // TAILORS_IO_MATRIX_FILE_H_
