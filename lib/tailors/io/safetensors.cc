#include "tailors/io/safetensors.h"

#include <algorithm>
#include <list>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "nlohmann/json.hpp"
#include "tailors/base/json.h"
#include "tailors/base/memory.h"
#include "tailors/base/status.h"
#include "tailors/io/binary.h"
#include "tailors/io/checkpoint/checkpoint.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr size_t kLengthBytes = 8;
constexpr Count kLongestTensorHeader = 100'000'000;  // The format's own limit.

// The kind and the bytes of a NumPy type whose zeros have the same bits as those of `type`.
std::pair<char, Count> NumPyTypeOf(const std::string& type) {
  if (type == "BOOL" || absl::EndsWith(type, "FNUZ"))
    return {'b', 1};  // FNUZ has no negative zero.
  if (type == "F8_E4M3" || type == "F8_E5M2") return {'f', 1};
  if (type == "BF16") return {'f', 2};
  for (const Count bytes : {1U, 2U, 4U, 8U}) {
    for (const char* kind : {"F", "I", "U"}) {
      if (type == absl::StrCat(kind, 8 * bytes))
        return {absl::ascii_tolower(static_cast<uint8_t>(kind[0])), bytes};
    }
  }
  return {'?', 0};
}

absl::StatusOr<std::vector<StoredTensor>> ParseTensors(absl::string_view text) {
  // ParseJson() refuses what is nested too deep to free.
  TAILORS_ASSIGN_OR_RETURN(const Json header, ParseJson(text, "the safetensors header"));
  const auto in_file = [&](const Json& offset) {
    return Saturated(Wide{WholeFromJson(offset)} + kLengthBytes + text.size());
  };
  const Json::json_pointer nodes("/__metadata__/num_nodes");
  const Count vertices =
      header.contains(nodes) ? ParseWhole(JsonToText(header.at(nodes))).value_or(0) : 0;
  std::vector<StoredTensor> tensors;
  for (const auto& item : header.items()) {
    if (item.key() == "__metadata__") continue;
    try {
      const Json& offsets = item.value().at("data_offsets");
      StoredTensor stored{{item.key(), {}},
                          item.value().at("dtype"),
                          in_file(offsets.at(0)),
                          in_file(offsets.at(1))};
      for (const Json& extent : item.value().at("shape"))
        stored.tensor.shape.push_back(WholeFromJson(extent));
      std::tie(stored.tensor.kind, stored.tensor.element_bytes) = NumPyTypeOf(stored.type);
      stored.tensor.bytes = stored.end - std::min(stored.begin, stored.end);
      stored.tensor.declared_vertices = vertices;
      tensors.push_back(std::move(stored));
    } catch (const Json::exception&) {
      return Failure("the safetensors header does not give ", Quoted(item.key()),
                     " a dtype, a shape and data_offsets");
    }
  }
  return tensors;
}

}  // namespace

bool IsSafetensors(absl::string_view head) {
  return head.size() > kLengthBytes && head[kLengthBytes] == '{' &&
         LoadUnsigned(head.substr(0, kLengthBytes), false) <= kLongestTensorHeader;
}

absl::Status SafetensorsCut(const Input& input) {
  return input.Error("the safetensors file is truncated: it was cut short");
}

absl::StatusOr<std::vector<StoredTensor>> ReadSafetensorsHeader(Input& input) {
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view length, input.Peek(kLengthBytes));
  const Count header_bytes =
      kLengthBytes + std::min(LoadUnsigned(length, false), kLongestTensorHeader);
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view header, input.Peek(header_bytes));
  if (header.size() < header_bytes) return SafetensorsCut(input);
  absl::StatusOr<std::vector<StoredTensor>> tensors = ParseTensors(header.substr(kLengthBytes));
  TAILORS_RETURN_IF_ERROR(At(input.name(), tensors.status()));
  return tensors;
}

absl::StatusOr<NpyArray> ReadStoredTensor(Input& input, const StoredTensor& stored,
                                          const ReadOptions& options, std::string& bytes) {
  const Tensor& tensor = stored.tensor;
  const std::string place = absl::StrCat(input.name(), ": ", Quoted(tensor.name));
  if (tensor.element_bytes == 0)
    return Failure(place, ": the element type ", Quoted(stored.type),
                   " is not supported; convert the tensor to float32");
  Count needed = tensor.element_bytes;
  for (const Count extent : tensor.shape) needed = Saturated(Wide{needed} * extent);
  if (stored.end < stored.begin || needed != tensor.bytes)
    return Failure(place, ": its data_offsets do not fit its shape");
  if (needed > options.MemoryBytes())
    return TooLarge(place, ": its ", FormatBytes(static_cast<double>(needed)),
                    " are more than the limit on memory; see --memory");
  bytes.resize(needed);
  TAILORS_ASSIGN_OR_RETURN(const size_t read, input.Read(bytes));
  if (read < needed) return SafetensorsCut(input);
  absl::StatusOr<NpyArray> array = NpyArray::Of(
      absl::StrCat(std::string{'<', tensor.kind}, tensor.element_bytes), tensor.shape, bytes);
  TAILORS_RETURN_IF_ERROR(At(place, array.status()));
  return array;
}

absl::StatusOr<MatrixFile> ReadSafetensors(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(std::vector<StoredTensor> stored, ReadSafetensorsHeader(input));
  std::vector<Tensor> tensors;
  tensors.reserve(stored.size());
  for (const StoredTensor& each : stored) tensors.push_back(each.tensor);
  const Checkpoint checkpoint(std::move(tensors));
  const absl::StatusOr<TensorLayer> layer =
      checkpoint.Choose(options.member, "the safetensors file");
  TAILORS_RETURN_IF_ERROR(At(input.name(), layer.status()));
  const std::string place = absl::StrCat(input.name(), ": ", Quoted(layer->name));
  if (!layer->refusal.empty()) return Failure(place, ": ", layer->refusal);

  const std::vector<std::string> parts = layer->Parts();
  std::ranges::sort(stored, {},
                    [](const StoredTensor& each) { return std::pair(each.begin, each.end); });
  std::list<std::string> bytes;  // The arrays point into these.
  std::map<std::string, NpyArray> arrays;
  Count position = 0;
  for (const StoredTensor& each : stored) {
    if (std::ranges::count(parts, each.tensor.name) == 0) continue;
    if (each.begin < position) return Failure(place, ": its tensors' data_offsets overlap");
    TAILORS_RETURN_IF_ERROR(input.Discard(each.begin - position));
    TAILORS_ASSIGN_OR_RETURN(arrays[each.tensor.name],
                             ReadStoredTensor(input, each, options, bytes.emplace_back()));
    position = each.end;
  }
  if (const Count end = std::ranges::max(stored, {}, &StoredTensor::end).end; end > position) {
    TAILORS_RETURN_IF_ERROR(input.Discard(end - position - 1));
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view last, input.Peek(1));
    if (last.empty()) return SafetensorsCut(input);
  }

  absl::StatusOr<MatrixFile> file = ReadLayer(*layer, arrays, options);
  TAILORS_RETURN_IF_ERROR(At(place, file.status()));
  if (file->origin.format == "dense") file->origin.format = "safetensors";
  file->origin.member = layer->name;
  if (options.member.empty())
    file->Warn(WarningsOfUnread(layer->name, checkpoint.OthersThan(*layer)));
  return file;
}

}  // namespace tailors::internal
