#include "tailors/io/matlab_octave.h"

#include <isa-l/igzip_lib.h>

#include <algorithm>

#include "tailors/io/binary.h"

namespace tailors::internal {
namespace {

// An element is its type, its length and its content. An array's content is more elements: its
// flags, its size, its name, and then its values or its fields.
constexpr Count kArrayElement = 14;
constexpr Count kCompressedElement = 15;
constexpr size_t kTagBytes = 8;
constexpr size_t kFlagsAt = 16;
constexpr Count kStructFlags = 2;
constexpr Count kSparseFlags = 5;
constexpr Count kLogicalBytesFlags = 0x209;
constexpr int kDeepestStruct = 32;

Count WordAt(absl::string_view bytes, size_t at, bool big_endian) {
  return LoadUnsigned(bytes.substr(std::min(at, bytes.size()), 4), big_endian);
}

// The first `size` bytes of a variable once it is uncompressed; fewer if it is cut or corrupt.
std::string UncompressedVariable(absl::string_view stored, size_t size, bool big_endian) {
  if (stored.size() < kTagBytes || WordAt(stored, 0, big_endian) != kCompressedElement)
    return std::string(stored.substr(0, size));
  std::string plain(size, '\0');
  const auto state = std::make_unique<inflate_state>();
  isal_inflate_init(state.get());
  state->crc_flag = ISAL_ZLIB;
  // ISA-L only reads its input, but does not declare it const.
  state->next_in = reinterpret_cast<uint8_t*>(const_cast<char*>(stored.data() + kTagBytes));
  state->avail_in = static_cast<uint32_t>(stored.size() - kTagBytes);
  state->next_out = reinterpret_cast<uint8_t*>(plain.data());
  state->avail_out = static_cast<uint32_t>(std::min<size_t>(size, UINT32_MAX));
  const size_t room = state->avail_out;
  plain.resize(isal_inflate(state.get()) == ISAL_DECOMP_OK ? room - state->avail_out : 0);
  return plain;
}

void MarkSparseLogicals(std::span<char> array, bool big_endian, int depth) {
  const absl::string_view bytes(array.data(), array.size());
  int elements = 0;
  for (size_t at = kTagBytes; at + kTagBytes <= bytes.size(); ++elements) {
    const Count type = WordAt(bytes, at, big_endian);
    // An element of up to 4 bytes has its length beside its type, and its content in the tag.
    const size_t length = type >> 16 != 0 ? 0 : WordAt(bytes, at + 4, big_endian);
    const size_t size = std::min(kTagBytes + CeilDiv(length, 8) * 8, bytes.size() - at);
    if (type == kArrayElement && depth < kDeepestStruct)
      MarkSparseLogicals(array.subspan(at, size), big_endian, depth + 1);
    at += size;
  }
  // A dense matrix has one element of values. A sparse one has rows, column starts and values.
  if (elements != 6 || WordAt(bytes, kFlagsAt, big_endian) != kLogicalBytesFlags) return;
  std::fill_n(&array[kFlagsAt], 4, 0);
  array[kFlagsAt + (big_endian ? 3 : 0)] = kSparseFlags;
}

}  // namespace

absl::StatusOr<std::optional<std::string>> TakeMendedVariable(Input& input, Count bytes,
                                                              bool big_endian, Count memory_bytes) {
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view start, input.Peek(std::min<Count>(bytes, 4096)));
  const std::string head = UncompressedVariable(start, kFlagsAt + 4, big_endian);
  const Count flags = WordAt(head, kFlagsAt, big_endian);
  if (flags != kLogicalBytesFlags && flags != kStructFlags) return std::nullopt;
  const Count size = kTagBytes + WordAt(head, 4, big_endian);
  if (bytes + size > memory_bytes)
    return TooLarge(input.name(), ": a variable needs more memory than the limit; see --memory");
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view stored, input.Peek(bytes));
  std::string variable = UncompressedVariable(stored, size, big_endian);
  if (stored.size() < bytes || variable.size() < size) return std::nullopt;  // The caller says so.
  input.Skip(bytes);
  MarkSparseLogicals(variable, big_endian, 0);
  return variable;
}

}  // namespace tailors::internal
