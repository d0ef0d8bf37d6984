#ifndef TAILORS_IO_NPY_H_
#define TAILORS_IO_NPY_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// One NumPy array. It points into the bytes that it was parsed from.
class NpyArray {
 public:
  static absl::StatusOr<NpyArray> Parse(absl::string_view bytes);
  // The same for the first bytes of a file. The result has a shape and a type, but no elements.
  static absl::StatusOr<NpyArray> ParseHeader(absl::string_view bytes);

  // Elements in C order, of a `type` as NumPy spells it, such as "<i4".
  static absl::StatusOr<NpyArray> Of(absl::string_view type, std::vector<Count> shape,
                                     absl::string_view data);

  const std::vector<Count>& shape() const { return shape_; }
  Count size() const { return size_; }
  char kind() const { return kind_; }  // As NumPy has it: b, i, u, f, c, S or U.
  size_t element_bytes() const { return element_bytes_; }
  bool is_integer() const { return kind_ == 'i' || kind_ == 'u'; }
  bool is_text() const { return kind_ == 'S' || kind_ == 'U'; }

  // Elements are numbered in C order, however they are stored. A negative integer wraps round.
  Count Integer(Count i) const;
  bool IsZero(Count i) const;
  // If the element, of any real type, is a whole number of 0 or more.
  std::optional<Count> Whole(Count i) const;

  // If the element is a floating-point number of 4 or 8 bytes.
  std::optional<double> Real(Count i) const;
  bool HasZero() const;

  // The elements' bytes, if they are integers of this width in a row, as this machine stores them.
  std::optional<absl::string_view> NativeIntegers(size_t bytes) const;

  // The ASCII characters of a string array.
  std::string Text() const;

 private:
  static absl::StatusOr<NpyArray> Unchecked(absl::string_view type, std::vector<Count> shape,
                                            absl::string_view data);
  static absl::StatusOr<NpyArray> Checked(absl::StatusOr<NpyArray> array);
  absl::string_view Element(Count i) const;

  std::vector<Count> shape_;
  Count size_ = 1;
  char kind_ = 0;
  size_t element_bytes_ = 0;
  bool big_endian_ = false;
  bool fortran_order_ = false;
  absl::string_view data_;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_NPY_H_
