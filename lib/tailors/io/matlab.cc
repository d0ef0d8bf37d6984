#include "tailors/io/matlab.h"

#include <fcntl.h>
#include <matio.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <mutex>

#include "absl/cleanup/cleanup.h"
#include "absl/functional/function_ref.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/base/files.h"
#include "tailors/base/shared_library.h"
#include "tailors/io/binary.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/fibers.h"
#include "tailors/io/matlab_octave.h"

#define MATIO(name) TAILORS_FUNCTION(Matio(), name)

namespace tailors::internal {
namespace {

constexpr size_t kHeaderBytes = 128;

const SharedLibrary& Matio() {
  static const SharedLibrary library(TAILORS_MATIO_SONAME);
  return library;
}

using Variable = std::shared_ptr<matvar_t>;

// matio reports a fault through its log, and may still return what it had read by then.
std::string& LoggedFault() {
  thread_local std::string fault;
  return fault;
}

// The message is a `char*` before matio 1.5.27, and a `const char*` since.
template <typename Text>
void Log(int level, Text message) {
  if (level <= MATIO_LOG_LEVEL_CRITICAL && LoggedFault().empty()) LoggedFault() = message;
}

absl::Status Corrupt() {
  return Failure("the MATLAB file is truncated or corrupt", LoggedFault().empty() ? "" : ": ",
                 LoggedFault());
}

// matio needs a file that it can seek in. A version 5 file is a list of elements that each give
// their length, so a cut one is noticed on the way.
absl::Status Spool(Input& input, const std::string& path, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const File file, File::Open(path, O_WRONLY));
  const auto copy = [&](Count bytes) -> absl::StatusOr<bool> {
    while (bytes > 0) {
      TAILORS_ASSIGN_OR_RETURN(const auto block, input.Peek(std::min<Count>(bytes, 1 << 16)));
      if (block.empty()) return false;
      TAILORS_RETURN_IF_ERROR(file.Write(block));
      input.Skip(block.size());
      bytes -= block.size();
    }
    return true;
  };
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view header, input.Peek(kHeaderBytes));
  if (absl::StartsWith(header, "MATLAB 7.3")) return copy(~Count{0}).status();
  const bool big_endian = absl::EndsWith(header, "MI");
  const bool by_octave = absl::StrContains(header, "Octave");
  for (Count bytes = kHeaderBytes;;) {
    TAILORS_ASSIGN_OR_RETURN(const bool whole, copy(bytes));
    if (!whole) return input.Error("the MATLAB file is truncated: it was cut short");
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view tag, input.Peek(8));
    if (tag.empty()) return absl::OkStatus();
    bytes = 8 + LoadUnsigned(tag.substr(std::min<size_t>(4, tag.size())), big_endian);
    if (!by_octave) continue;
    TAILORS_ASSIGN_OR_RETURN(const std::optional<std::string> mended,
                             TakeMendedVariable(input, bytes, big_endian, options.MemoryBytes()));
    if (!mended) continue;
    TAILORS_RETURN_IF_ERROR(file.Write(*mended));
    bytes = 0;
  }
}

bool IsMatrix(const matvar_t* variable) {
  return variable != nullptr && variable->rank == 2 && variable->class_type >= MAT_C_SPARSE &&
         variable->class_type <= MAT_C_UINT64;
}

// The names in a version 7.3 file, from the HDF5 library that matio has loaded. matio's own listing
// fails at a table, a string or a function handle. Empty if they cannot be had.
std::vector<std::string> NamesInHdf5(const std::string& path) {
  using Id = int64_t;
  const auto open = Matio().Find<Id(const char*, unsigned, Id)>("H5Fopen");
  const auto name_at =
      Matio().Find<ssize_t(Id, const char*, int, int, uint64_t, char*, size_t, Id)>(
          "H5Lget_name_by_idx");
  const auto close = Matio().Find<int(Id)>("H5Fclose");
  if (open == nullptr || name_at == nullptr || close == nullptr) return {};
  const Id file = open(path.c_str(), 0, 0);  // Here and below, 0 is the default.
  if (file < 0) return {};
  std::vector<std::string> names;
  std::array<char, 256> name{};
  for (uint64_t i = 0; name_at(file, ".", 0, 0, i, name.data(), name.size(), 0) > 0; ++i) {
    if (name[0] != '#') names.emplace_back(name.data());  // "#refs#" is MATLAB's own.
  }
  close(file);
  return names;
}

// Calls visit(name, info) for each variable. `info` is null for one that matio cannot describe.
void ListVariables(mat_t* file,
                   absl::FunctionRef<void(const std::string&, const matvar_t*)> visit) {
  if (MATIO(Mat_GetVersion)(file) == MAT_FT_MAT73) {
    const std::vector<std::string> names = NamesInHdf5(MATIO(Mat_GetFilename)(file));
    for (const std::string& name : names) {
      const Variable info(MATIO(Mat_VarReadInfo)(file, name.c_str()), MATIO(Mat_VarFree));
      visit(name, info.get());
    }
    LoggedFault().clear();
    if (!names.empty()) return;
  }
  while (const Variable info{MATIO(Mat_VarReadNextInfo)(file), MATIO(Mat_VarFree)}) {
    // matio does not find an object's name. The array that has none is MATLAB's own, and holds the
    // content of the file's objects.
    if (info->class_type == MAT_C_OPAQUE) {
      visit("(an object)", nullptr);
    } else if (info->name != nullptr && info->name[0] != 0) {
      visit(info->name, info.get());
    }
  }
}

// "Problem.A" if the file is SuiteSparse's, or the one variable that stands out. The file's other
// variables are left in `others`.
absl::StatusOr<std::string> MainVariable(mat_t* file, std::vector<std::string>& others) {
  std::vector<Candidate> candidates;
  bool problem = false;
  ListVariables(file, [&](const std::string& name, const matvar_t* info) {
    others.push_back(name);
    problem |= name == "Problem" && info != nullptr && info->class_type == MAT_C_STRUCT;
    if (IsMatrix(info)) {
      candidates.push_back(
          {name, info->class_type == MAT_C_SPARSE, info->dims[0] * info->dims[1] <= 1});
    }
  });
  if (problem) {
    LoggedFault().clear();  // A fault in Problem itself is logged again when it is read.
    std::erase(others, "Problem");
    return "Problem.A";
  }
  if (!LoggedFault().empty()) return Corrupt();
  if (candidates.empty()) {
    return Failure("the MATLAB file holds no matrix",
                   others.empty() ? "" : ", only " + QuotedList(others),
                   "; --member names a field, as in S.A");
  }
  TAILORS_ASSIGN_OR_RETURN(const size_t chosen, ChooseVariable(candidates, "", "the MATLAB file"));
  std::erase(others, candidates[chosen].name);
  return candidates[chosen].name;
}

// The variable at a dotted path, or null. `root` is the path's first part.
matvar_t* Descend(matvar_t* root, const std::vector<std::string>& path) {
  for (size_t i = 1; i < path.size() && root != nullptr; ++i) {
    root = root->class_type == MAT_C_STRUCT
               ? MATIO(Mat_VarGetStructFieldByName)(root, path[i].c_str(), 0)
               : nullptr;
  }
  return root;
}

bool IsZero(const void* data, matio_types type, size_t bytes, Count i) {
  if (type == MAT_T_DOUBLE) return static_cast<const double*>(data)[i] == 0;
  if (type == MAT_T_SINGLE) return static_cast<const float*>(data)[i] == 0;
  const char* value = static_cast<const char*>(data) + i * bytes;
  return std::all_of(value, value + bytes, [](char c) { return c == 0; });
}

absl::Status AppendEntries(const matvar_t& matrix, bool keep_zeros, Buffer<Entry>& entries) {
  const Count rows = matrix.dims[0];
  const Count cols = matrix.dims[1];
  if (rows == 0 || cols == 0) return absl::OkStatus();
  if (matrix.data == nullptr) return Corrupt();
  const auto* sparse =
      matrix.class_type == MAT_C_SPARSE ? static_cast<const mat_sparse_t*>(matrix.data) : nullptr;
  const void* values = sparse != nullptr ? sparse->data : matrix.data;
  const size_t bytes = MATIO(Mat_SizeOf)(matrix.data_type);
  const auto add = [&](Entry entry, Count i) {
    const auto* parts = static_cast<const mat_complex_split_t*>(values);
    const bool zero = matrix.isComplex != 0 ? IsZero(parts->Re, matrix.data_type, bytes, i) &&
                                                  IsZero(parts->Im, matrix.data_type, bytes, i)
                                            : IsZero(values, matrix.data_type, bytes, i);
    if (keep_zeros || !zero) entries.push_back(entry);
  };
  if (sparse == nullptr) {
    for (Count i = 0; i < rows * cols; ++i) {
      add({static_cast<Index>(i % rows), static_cast<Index>(i / rows)}, i);
    }
    return absl::OkStatus();
  }
  if (sparse->jc == nullptr || sparse->njc != cols + 1) return Corrupt();
  const Count count = sparse->jc[cols];
  if (count > sparse->nir || count > sparse->ndata || (count > 0 && values == nullptr)) {
    return Corrupt();
  }
  return VisitFibers({.rows = rows,
                      .cols = cols,
                      .by_columns = true,
                      .pointers = cols + 1,
                      .entries = count,
                      .pointer = [&](Count i) { return sparse->jc[i]; },
                      .index = [&](Count i) { return sparse->ir[i]; }},
                     add);
}

struct Loaded {
  std::string name;
  std::vector<std::string> unread;  // The other variables, unless the user chose this one.
  Count rows = 0;
  Count cols = 0;
  Buffer<Entry> entries;
};

absl::StatusOr<Loaded> Load(const std::string& path, const ReadOptions& options) {
  static std::mutex mutex;  // HDF5, which version 7.3 is built on, is not thread-safe.
  const std::lock_guard lock(mutex);
  LoggedFault().clear();
  MATIO(Mat_LogInitFunc)("tailors", Log);
  mat_t* file = MATIO(Mat_Open)(path.c_str(), MAT_ACC_RDONLY);
  if (file == nullptr) return Corrupt();
  const absl::Cleanup close = [file] { MATIO(Mat_Close)(file); };

  Loaded loaded;
  loaded.name = options.member;
  if (loaded.name.empty()) {
    TAILORS_ASSIGN_OR_RETURN(loaded.name, MainVariable(file, loaded.unread));
  }
  const std::vector<std::string> parts = absl::StrSplit(loaded.name, '.');
  const Variable info(MATIO(Mat_VarReadInfo)(file, parts[0].c_str()), MATIO(Mat_VarFree));
  const matvar_t* declared = Descend(info.get(), parts);
  if (!LoggedFault().empty()) return Corrupt();
  if (!IsMatrix(declared))
    return Failure("there is no matrix ", Quoted(loaded.name), "; see --member");
  loaded.rows = declared->dims[0];
  loaded.cols = declared->dims[1];
  TAILORS_RETURN_IF_ERROR(
      options.CheckSize(loaded.rows, loaded.cols,
                        declared->class_type == MAT_C_SPARSE ? 0 : loaded.rows * loaded.cols));

  const Variable root(MATIO(Mat_VarRead)(file, parts[0].c_str()), MATIO(Mat_VarFree));
  const matvar_t* matrix = Descend(root.get(), parts);
  if (!IsMatrix(matrix) || !LoggedFault().empty()) return Corrupt();
  TAILORS_RETURN_IF_ERROR(AppendEntries(*matrix, options.keep_zeros, loaded.entries));
  // MATLAB cannot store zeros in a sparse matrix, so SuiteSparse keeps their places beside it.
  if (options.keep_zeros && loaded.name == "Problem.A") {
    const matvar_t* zeros = Descend(root.get(), {"Problem", "Zeros"});
    if (IsMatrix(zeros) && zeros->dims[0] == loaded.rows && zeros->dims[1] == loaded.cols) {
      TAILORS_RETURN_IF_ERROR(AppendEntries(*zeros, false, loaded.entries));
    }
  }
  TAILORS_RETURN_IF_ERROR(options.CheckSize(loaded.rows, loaded.cols, loaded.entries.size()));
  return loaded;
}

}  // namespace

bool IsMatlab(absl::string_view head) {
  return absl::StartsWith(head, "MATLAB 5.0 MAT") || absl::StartsWith(head, "MATLAB 7.3 MAT") ||
         (head.size() >= kHeaderBytes &&
          head.substr(kHeaderBytes - 4, 4) == absl::string_view("\0\1IM", 4));
}

absl::StatusOr<MatrixFile> ReadMatlab(Input& input, const ReadOptions& options) {
  TAILORS_RETURN_IF_ERROR(At(input.name(), Matio().status()));
  std::error_code ignored;
  std::string path = std::filesystem::temp_directory_path(ignored) / "tailors-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) return At(input.name(), SystemError(path, "create"));
  close(descriptor);
  const absl::Cleanup remove = [&] { unlink(path.c_str()); };
  TAILORS_RETURN_IF_ERROR(Spool(input, path, options));

  absl::StatusOr<Loaded> loaded = Load(path, options);
  if (!loaded.ok()) return At(input.name(), loaded.status());
  MatrixFile file(Matrix::FromEntries(static_cast<Index>(loaded->rows),
                                      static_cast<Index>(loaded->cols), std::move(loaded->entries)),
                  "matlab");
  file.origin.member = loaded->name;
  file.warnings = WarningsOfUnread(loaded->name, std::move(loaded->unread));
  return file;
}

}  // namespace tailors::internal
