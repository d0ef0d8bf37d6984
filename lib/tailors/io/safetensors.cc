#include "tailors/io/safetensors.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/base/json.h"
#include "tailors/io/binary.h"
#include "tailors/io/choose_variable.h"

namespace tailors::internal {
namespace {

constexpr size_t kLengthBytes = 8;
constexpr Count kLongestTensorHeader = 100'000'000;  // The format's own limit.

struct Tensor {
  std::string name;
  std::string type;
  std::vector<Count> shape;
  Count begin = 0;  // From the end of the header.
  Count end = 0;
};

absl::StatusOr<std::vector<Tensor>> ParseTensors(absl::string_view text) {
  // ParseJson() refuses what is nested too deep to free.
  TAILORS_ASSIGN_OR_RETURN(const Json header, ParseJson(text, "the safetensors header"));
  std::vector<Tensor> tensors;
  for (const auto& item : header.items()) {
    if (item.key() == "__metadata__") continue;
    try {
      const Json& offsets = item.value().at("data_offsets");
      Tensor tensor{item.key(),
                    item.value().at("dtype"),
                    {},
                    WholeFromJson(offsets.at(0)),
                    WholeFromJson(offsets.at(1))};
      for (const Json& extent : item.value().at("shape"))
        tensor.shape.push_back(WholeFromJson(extent));
      tensors.push_back(std::move(tensor));
    } catch (const Json::exception&) {
      return Failure("the safetensors header does not give ", Quoted(item.key()),
                     " a dtype, a shape and data_offsets");
    }
  }
  return tensors;
}

struct ElementType {
  size_t bytes = 0;
  bool signed_zero = false;
};

absl::StatusOr<ElementType> ElementTypeOf(const std::string& type) {
  if (type == "BOOL" || absl::EndsWith(type, "FNUZ")) return ElementType{1, false};
  if (type == "F8_E4M3" || type == "F8_E5M2") return ElementType{1, true};
  if (type == "BF16") return ElementType{2, true};
  for (const size_t bytes : {1U, 2U, 4U, 8U}) {
    for (const char* kind : {"F", "I", "U"}) {
      if (type == absl::StrCat(kind, 8 * bytes)) return ElementType{bytes, kind[0] == 'F'};
    }
  }
  return Failure("the element type ", Quoted(type),
                 " is not supported; convert the tensor to float32");
}

absl::StatusOr<Tensor> ChooseTensor(const std::vector<Tensor>& tensors, const std::string& wanted) {
  std::vector<Candidate> candidates;
  std::vector<const Tensor*> matrices;
  for (const Tensor& tensor : tensors) {
    if (tensor.shape.size() == 2) {
      candidates.push_back({tensor.name});
      matrices.push_back(&tensor);
    } else if (tensor.name == wanted || tensors.size() == 1) {
      return Failure(Quoted(tensor.name), " has the shape (", absl::StrJoin(tensor.shape, ", "),
                     "), and a matrix has two dimensions; reshape it first, as with w.flatten(1)");
    }
  }
  TAILORS_ASSIGN_OR_RETURN(const size_t chosen,
                           ChooseVariable(candidates, wanted, "the safetensors file"));
  return *matrices[chosen];
}

absl::Status TensorsCut(const Input& input) {
  return input.Error("the safetensors file is truncated: it was cut short");
}

absl::StatusOr<Matrix> ReadTensor(Input& input, const Tensor& tensor, const ReadOptions& options) {
  const Count rows = tensor.shape[0];
  const Count cols = tensor.shape[1];
  const std::string place = absl::StrCat(input.name(), ": ", Quoted(tensor.name));
  const absl::StatusOr<ElementType> type = ElementTypeOf(tensor.type);
  TAILORS_RETURN_IF_ERROR(At(place, type.status()));
  TAILORS_RETURN_IF_ERROR(At(place, options.CheckSize(rows, cols, 0)));
  if (tensor.end < tensor.begin || Wide{rows} * cols * type->bytes != tensor.end - tensor.begin) {
    return Failure(place, ": its data_offsets do not fit its shape");
  }
  Buffer<Count> offsets = {0};
  Buffer<Index> indices;
  for (Count row = 0; row < rows; ++row) {
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view bytes, input.Peek(cols * type->bytes));
    if (bytes.size() < cols * type->bytes) return TensorsCut(input);
    for (Index col = 0; col < cols; ++col) {
      const absl::string_view element(bytes.data() + col * type->bytes, type->bytes);
      const bool zero =
          type->signed_zero ? IsZeroFloat(element, false) : LoadUnsigned(element, false) == 0;
      if (!zero || options.keep_zeros) indices.push_back(col);
    }
    input.Skip(bytes.size());
    offsets.push_back(indices.size());
    TAILORS_RETURN_IF_ERROR(At(place, options.CheckSize(rows, cols, indices.size())));
  }
  return Matrix(Pattern(static_cast<Index>(cols), std::move(offsets), std::move(indices)));
}

}  // namespace

bool IsSafetensors(absl::string_view head) {
  return head.size() > kLengthBytes && head[kLengthBytes] == '{' &&
         LoadUnsigned(head.substr(0, kLengthBytes), false) <= kLongestTensorHeader;
}

absl::StatusOr<MatrixFile> ReadSafetensors(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view length, input.Peek(kLengthBytes));
  const Count header_bytes =
      kLengthBytes + std::min(LoadUnsigned(length, false), kLongestTensorHeader);
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view header, input.Peek(header_bytes));
  if (header.size() < header_bytes) return TensorsCut(input);
  const absl::StatusOr<std::vector<Tensor>> tensors = ParseTensors(header.substr(kLengthBytes));
  TAILORS_RETURN_IF_ERROR(At(input.name(), tensors.status()));
  const absl::StatusOr<Tensor> tensor = ChooseTensor(*tensors, options.member);
  TAILORS_RETURN_IF_ERROR(At(input.name(), tensor.status()));
  input.Skip(header_bytes);

  TAILORS_RETURN_IF_ERROR(input.Discard(tensor->begin));
  TAILORS_ASSIGN_OR_RETURN(Matrix matrix, ReadTensor(input, *tensor, options));
  const Count end = std::ranges::max(*tensors, {}, &Tensor::end).end;
  if (end > tensor->end) {
    TAILORS_RETURN_IF_ERROR(input.Discard(end - tensor->end - 1));
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view last, input.Peek(1));
    if (last.empty()) return TensorsCut(input);
  }
  MatrixFile file(std::move(matrix), "safetensors");
  file.origin.member = tensor->name;
  return file;
}

std::vector<Layer> LayersOf(const std::string& path) {
  const absl::StatusOr<File> file = File::OpenInput(path);
  std::string header(kLengthBytes + 1, '\0');
  if (!file.ok() || file->Read(header).value_or(0) != header.size() || !IsSafetensors(header))
    return {};
  header =
      "{" +
      std::string(std::max<Count>(1, LoadUnsigned(header.substr(0, kLengthBytes), false)) - 1, ' ');
  for (std::span<char> rest = std::span(header).subspan(1); !rest.empty();) {
    const size_t size = file->Read(rest).value_or(0);
    if (size == 0) return {};
    rest = rest.subspan(size);
  }
  std::vector<Layer> layers;
  for (const Tensor& tensor : ParseTensors(header).value_or(std::vector<Tensor>())) {
    if (tensor.shape.size() == 2) layers.push_back({tensor.name, tensor.end - tensor.begin});
  }
  return layers;
}

}  // namespace tailors::internal
