#include "tailors/io/npy.h"

#include <algorithm>
#include <bit>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "tailors/io/binary.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// In the header's Python dictionary, the text between `open` and `close` that follows `key`.
absl::string_view Between(absl::string_view header, absl::string_view key, char open, char close) {
  const size_t at = header.find(key);
  const size_t begin = at == absl::string_view::npos ? at : header.find(open, at + key.size());
  if (begin == absl::string_view::npos) return "?";
  return header.substr(begin + 1, header.find(close, begin + 1) - begin - 1);
}

bool IsFloatZero(absl::string_view bytes, bool big_endian) {
  // x86's long double is padded to 16 bytes with whatever was in memory. It has its leading
  // significand bit in byte 7, so those 8 bytes alone tell a zero; IEEE's 16 bytes are not read.
  if (bytes.size() > 8) return LoadUnsigned(bytes.substr(0, 8), big_endian) == 0;
  return IsZeroFloat(bytes, big_endian);
}

}  // namespace

absl::StatusOr<NpyArray> NpyArray::Parse(absl::string_view bytes) {
  return Checked(ParseHeader(bytes));
}

absl::StatusOr<NpyArray> NpyArray::ParseHeader(absl::string_view bytes) {
  if (!absl::ConsumePrefix(&bytes, "\x93NUMPY") || bytes.size() < 6) {
    return Failure("not a NumPy array");
  }
  const size_t length_bytes = bytes[0] == 1 ? 2 : 4;
  const Count header_bytes = LoadUnsigned(bytes.substr(2, length_bytes), false);
  bytes.remove_prefix(2 + length_bytes);
  if (header_bytes > bytes.size()) return Failure("the header is cut short");
  const absl::string_view header = bytes.substr(0, header_bytes);

  const absl::string_view type = Between(header, "'descr'", '\'', '\'');
  std::vector<Count> shape;
  for (const absl::string_view word :
       absl::StrSplit(Between(header, "'shape'", '(', ')'), ',', absl::SkipWhitespace())) {
    const std::optional<Count> extent = ParseWhole(absl::StripSuffix(Trim(word), "L"));
    if (!extent || shape.size() == 32) return Failure("cannot read the shape in the header");
    shape.push_back(*extent);
  }
  TAILORS_ASSIGN_OR_RETURN(NpyArray array,
                           Unchecked(type, std::move(shape), bytes.substr(header_bytes)));
  array.fortran_order_ = absl::StrContains(Between(header, "'fortran_order'", ':', ','), "True");
  return array;
}

absl::StatusOr<NpyArray> NpyArray::Of(absl::string_view type, std::vector<Count> shape,
                                      absl::string_view data) {
  return Checked(Unchecked(type, std::move(shape), data));
}

absl::StatusOr<NpyArray> NpyArray::Unchecked(absl::string_view type, std::vector<Count> shape,
                                             absl::string_view data) {
  const Count width = type.size() > 2 ? ParseWhole(type.substr(2)).value_or(0) : 0;
  if (width == 0 || width > 32 || !absl::StrContains("biufcSU", type[1]) ||
      (width > 8 && absl::StrContains("biu", type[1])) || (type[1] == 'c' && width < 2)) {
    if (type == "|O") {
      return Failure(
          "the array holds pickled Python objects, which are not read; save a SciPy matrix with "
          "scipy.sparse.save_npz");
    }
    return Failure("the element type ", Quoted(type), " is not supported");
  }
  NpyArray array;
  array.data_ = data;
  array.shape_ = std::move(shape);
  array.big_endian_ = type[0] == '>';
  array.kind_ = type[1];
  array.element_bytes_ = width * (array.kind_ == 'U' ? 4 : 1);
  for (const Count extent : array.shape_) {
    if (__builtin_mul_overflow(array.size_, extent, &array.size_))
      return Failure("cannot read the shape in the header");
  }
  return array;
}

absl::StatusOr<NpyArray> NpyArray::Checked(absl::StatusOr<NpyArray> array) {
  if (array.ok() && array->size_ > array->data_.size() / array->element_bytes_)
    return Failure("fewer entries than the ", array->size_, " declared");
  return array;
}

absl::string_view NpyArray::Element(Count i) const {
  if (fortran_order_) {
    Count place = 0;
    for (auto extent = shape_.rbegin(); extent != shape_.rend(); ++extent) {
      place = place * *extent + i % *extent;
      i /= *extent;
    }
    i = place;
  }
  return data_.substr(i * element_bytes_, element_bytes_);
}

Count NpyArray::Integer(Count i) const {
  const Count value = LoadUnsigned(Element(i), big_endian_);
  if (kind_ != 'i') return value;
  const Count sign = Count{1} << (8 * element_bytes_ - 1);
  return (value ^ sign) - sign;
}

std::optional<Count> NpyArray::Whole(Count i) const {
  if (kind_ == 'f' && (element_bytes_ == 4 || element_bytes_ == 8))
    return LoadWholeFloat(Element(i), big_endian_);
  if (!is_integer() || (kind_ == 'i' && Integer(i) >> 63 != 0)) return std::nullopt;
  return Integer(i);
}

std::optional<double> NpyArray::Real(Count i) const {
  if (kind_ != 'f' || (element_bytes_ != 4 && element_bytes_ != 8)) return std::nullopt;
  return LoadFloat(Element(i), big_endian_);
}

bool NpyArray::IsZero(Count i) const {
  const absl::string_view bytes = Element(i);
  if (kind_ == 'f') return IsFloatZero(bytes, big_endian_);
  if (kind_ != 'c') return bytes.find_first_not_of('\0') == absl::string_view::npos;
  const size_t half = bytes.size() / 2;
  return IsFloatZero(bytes.substr(0, half), big_endian_) &&
         IsFloatZero(bytes.substr(half), big_endian_);
}

bool NpyArray::HasZero() const {
  if (element_bytes_ == 1 && kind_ != 'f') return absl::StrContains(data_.substr(0, size_), '\0');
  for (Count i = 0; i < size_; ++i) {
    if (IsZero(i)) return true;
  }
  return false;
}

std::optional<absl::string_view> NpyArray::NativeIntegers(size_t bytes) const {
  if (!is_integer() || element_bytes_ != bytes || shape_.size() != 1 ||
      big_endian_ != (std::endian::native == std::endian::big))
    return std::nullopt;
  return data_.substr(0, size_ * bytes);
}

std::string NpyArray::Text() const {
  std::string text(data_.substr(0, size_ * element_bytes_));
  std::erase(text, '\0');
  return text;
}

}  // namespace tailors::internal
