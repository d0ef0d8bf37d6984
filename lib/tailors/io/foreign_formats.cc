#include "tailors/io/foreign_formats.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/base/shell.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// The whole of a string literal, including any zero bytes within it.
template <size_t kSize>
constexpr absl::string_view AllOf(const char (&text)[kSize]) {
  return {text, kSize - 1};
}

constexpr const char* kPyTorch =
    "this is a PyTorch pickle, which is not read, since loading one can run code; save the weights "
    "with safetensors.torch.save_file, or a matrix with numpy.save";
constexpr const char* kPickle =
    "this is a Python or PyTorch pickle, which is not read, since loading one can run code; save "
    "the matrix with scipy.sparse.save_npz, or weights with safetensors.torch.save_file";
constexpr const char* kSpreadsheet =
    "this is a spreadsheet, which is not read; save the sheet as CSV";
constexpr const char* kPetsc =
    "this is a PETSc binary matrix, which is not read; write it as Matrix Market with -mat_view "
    "ascii:a.mtx:ascii_matrixmarket, or load it with PetscBinaryIO and save it with "
    "scipy.sparse.save_npz";
constexpr const char* kDataFrame =
    "this is a Parquet or Arrow table, which is not read; load it with pandas and save it with "
    "to_csv";
constexpr const char* kRData =
    "this is R's own format, which is not read; save the matrix with Matrix::writeMM";
constexpr const char* kPajek =
    "this is a Pajek network, which is not read; convert it with networkx: "
    "write_edgelist(read_pajek(FILE), OUT)";
constexpr const char* kLigra =
    "this is Ligra's AdjacencyGraph, which is not read; its offsets and targets are a CSR "
    "matrix's arrays, which scipy.sparse.save_npz can save";
constexpr const char* kGml =
    "this is a GML graph, which is not read; convert it with networkx: "
    "write_edgelist(read_gml(FILE), OUT)";

struct Signature {
  absl::string_view start;
  const char* cause;
};

constexpr Signature kBinarySignatures[] = {
    {AllOf("\x00\x12\x7b\x50"), kPetsc},
    {AllOf("\x00\x00\x00\x00\x00\x12\x7b\x50"), kPetsc},
    {AllOf("\x00\x12\x7b\x4e"), "this is a PETSc binary vector, not a matrix"},
    {AllOf("\x80\x02"), kPickle},
    {AllOf("\x80\x03"), kPickle},
    {AllOf("\x80\x04"), kPickle},
    {AllOf("\x80\x05"), kPickle},
    {AllOf("\xD0\xCF\x11\xE0"), kSpreadsheet},
    {AllOf("\x89HDF"),
     "this is an HDF5 file, which is not read; load the matrix with h5py and save it with "
     "scipy.sparse.save_npz"},
    {AllOf("PAR1\x15"), kDataFrame},
    {AllOf("ARROW1\0"), kDataFrame},
    {AllOf("GGUF"), "this is a GGUF model, which is not read; convert it to safetensors"},
    {AllOf("RDX2\n"), kRData},
    {AllOf("RDX3\n"), kRData},
    {AllOf("X\n\0\0\0"), kRData},
    {AllOf("Octave-1-"),
     "this is Octave's binary format, which is not read; use save -text or save -v7"},
};

// These are matched against the first line that is not a comment, in lower case.
constexpr Signature kTextSignatures[] = {
    {"version https://git-lfs",
     "this is a Git LFS pointer, not a matrix; get the file with 'git lfs pull'"},
    {"*vertices", kPajek},
    {"*network", kPajek},
    {"adjacencygraph", kLigra},
    {"weightedadjacencygraph", kLigra},
    {"graph [", kGml},
    {"creator \"", kGml},
    {"leda.graph",
     "this is a LEDA graph, which is not read; convert it with networkx: "
     "write_edgelist(read_leda(FILE), OUT)"},
    {">>graph6<<",
     "this is graph6, which is not read; convert it with networkx: "
     "write_edgelist(read_graph6(FILE), OUT)"},
    {">>sparse6<<",
     "this is sparse6, which is not read; convert it with networkx: "
     "write_edgelist(read_sparse6(FILE), OUT)"},
    {"sptensor",
     "this is a Tensor Toolbox tensor; flatten it to rows and columns, and read that with --format "
     "triplets --ids one"},
    {"mat object",
     "this is PETSc's ASCII view of a matrix, which is not read; write it with -mat_view "
     "ascii:a.mtx:ascii_matrixmarket"},
    {"{",
     "this is JSON, which is not read as a matrix; write a graph with networkx's write_edgelist, "
     "or a table with pandas' to_csv"},
    {"[",
     "this is JSON or a printed array, which is not read; save the array with numpy.save or "
     "numpy.savetxt"},
};

// "1 3:0.5 7:2".
bool IsLibsvmLine(absl::string_view line) {
  if (ClassifyValue(NextWord(line)) == Value::kInvalid) return false;
  const std::pair<absl::string_view, absl::string_view> feature =
      absl::StrSplit(NextWord(line), absl::MaxSplits(':', 1));
  return ParseWhole(feature.first) && ClassifyValue(feature.second) != Value::kInvalid;
}

bool IsDotLine(absl::string_view line) {
  const absl::string_view word = NextWord(line);
  return (word == "digraph" || word == "graph" || word == "strict") && absl::StrContains(line, '{');
}

// ONNX has no signature. A model's protobuf begins with field 1, the version of the format. Then
// comes the producer or another description (2 to 6), the graph (7), operator sets (8) or metadata.
bool IsOnnxModel(absl::string_view head) {
  return head.size() > 4 && head[0] == '\x08' && head[1] > 0 && head[1] < 64 &&
         absl::StrContains("\x12\x1a\x22\x28\x32\x3a\x42\x72", head[2]);
}

// The value of "key = value" or "key: value".
std::optional<absl::string_view> ValueOfSetting(absl::string_view line) {
  const size_t mark = line.find_first_of("=:");
  const absl::string_view key = Trim(line.substr(0, mark));
  const auto fits = [](char c) {
    return absl::ascii_isalnum(static_cast<uint8_t>(c)) || absl::StrContains("_-.", c);
  };
  if (mark == absl::string_view::npos || key.empty() || IsDigit(key[0]) ||
      !std::all_of(key.begin(), key.end(), [&](char c) { return fits(c) || c == ' '; }))
    return std::nullopt;
  // Not the edges "a b 10:30", "a b weight=2" and "chr1:5 chr2:7".
  const bool spaced = mark + 1 == line.size() || IsSpace(line[mark + 1]);
  if (!spaced && (line.find_first_of(" \t") != absl::string_view::npos ||
                  line.find(line[mark], mark + 1) != absl::string_view::npos))
    return std::nullopt;
  return Trim(line.substr(mark + 1));
}

}  // namespace

bool IsSettingsText(absl::string_view head) {
  size_t lines = 0;
  size_t settings = 0;
  bool in_section = false;
  // Whether some line rules out named edges, and lists of neighbours such as "a: b c".
  bool proven = false;
  for (absl::string_view line : absl::StrSplit(head.substr(0, 4096), '\n')) {
    const bool indented = !line.empty() && IsSpace(line[0]);
    line = Trim(line);
    if (IsBlankOrComment(line) || line[0] == ';' || absl::StartsWith(line, "//") || line == "---")
      continue;
    if (lines++ == 0) in_section = line[0] == '[' && absl::EndsWith(line, "]");
    std::optional<absl::string_view> value = ValueOfSetting(line);
    if (value && in_section) return true;
    if (!value && (line[0] == '[' || absl::StartsWith(line, "- "))) ++settings;
    if (!value) continue;
    ++settings;
    const bool equals = line[line.find_first_of("=:")] == '=';
    const bool number = ClassifyValue(NextWord(*value)) != Value::kInvalid;
    const bool numbers = number && ClassifyValue(NextWord(*value)) != Value::kInvalid;
    if (numbers && !equals) --settings;  // A row under its label.
    proven |= equals || number || (indented && lines > 1);
  }
  return proven && 4 * settings > 3 * lines;
}

std::optional<std::string> ForeignBinary(absl::string_view head, absl::string_view path) {
  if (IsOnnxModel(head)) {
    return absl::StrCat(
        "this is an ONNX model, which is not read as it is. This line converts it:  "
        "python3 -c 'import sys, tailors; tailors.save_layers(*sys.argv[1:])' ",
        ShellQuote(absl::EndsWithIgnoreCase(path, ".onnx") ? path : "model.onnx"),
        " layers  and then 'tailors network layers' runs it");
  }
  for (const Signature& signature : kBinarySignatures) {
    if (absl::StartsWith(head, signature.start)) return signature.cause;
  }
  return std::nullopt;
}

const char* ForeignText(absl::string_view head) {
  const absl::string_view text = Trim(head);
  if (text.empty()) return "the file is empty";
  const absl::string_view top = text.substr(0, 1024);
  if (absl::StrContains(top, '\0')) return "this is not a known matrix format";
  if (text[0] == '<' && !absl::StartsWith(text, "<http")) {
    return absl::StrContains(top, "<graphml") || absl::StrContains(top, "<gexf")
               ? "this is a GraphML or GEXF graph, which is not read; load it with networkx and "
                 "save it with write_edgelist"
               : "this is an HTML or XML page, not a matrix; the download probably failed";
  }
  if (IsSettingsText(text)) {
    return "this is a file of settings (INI, or a key and a value on each line), not a matrix; "
           "give the matrix's own file here, and describe the machine with --arch or --set";
  }
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    if (IsBlankOrComment(line)) continue;
    const std::string lower = absl::AsciiStrToLower(Trim(line).substr(0, 200));
    for (const Signature& signature : kTextSignatures) {
      if (absl::StartsWith(lower, signature.start)) return signature.cause;
    }
    if (IsDotLine(lower))
      return "this is a Graphviz graph, which is not read; load it with networkx and save it with "
             "write_edgelist";
    if (IsLibsvmLine(lower))
      return "this is a LIBSVM data set, which is not read; load it with sklearn's "
             "load_svmlight_file and save it with scipy.sparse.save_npz";
    break;
  }
  return nullptr;
}

const char* ForeignArchive(absl::string_view member) {
  if (member == "data.pkl" || absl::EndsWith(member, "/data.pkl")) return kPyTorch;
  if (absl::StartsWith(member, "xl/") || member == "content.xml") return kSpreadsheet;
  return nullptr;
}

}  // namespace tailors::internal
