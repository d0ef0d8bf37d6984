#include "tailors/io/decode_text.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "tailors/base/unicode.h"
#include "tailors/io/binary.h"

namespace tailors::internal {
namespace {

constexpr size_t kDecodeBytes = size_t{1} << 16;

class NarrowSource : public Source {
 public:
  NarrowSource(Input& input, Encoding encoding) : input_(input), encoding_(encoding) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    const size_t unit = encoding_.unit_bytes;
    while (decoded_.empty()) {
      TAILORS_ASSIGN_OR_RETURN(const absl::string_view bytes, input_.Peek(kDecodeBytes));
      if (bytes.empty()) break;
      if (bytes.size() % unit != 0) {
        return input_.Error("the ", encoding_.name, " text is cut in the middle of a character");
      }
      for (size_t i = 0; i < bytes.size(); i += unit) {
        const Count c = LoadUnsigned(bytes.substr(i, unit), encoding_.big_endian);
        if (c != '\n' || !after_return_) Put(c == '\r' ? '\n' : c);
        after_return_ = c == '\r';
      }
      input_.Skip(bytes.size());
    }
    const size_t size = decoded_.copy(into.data(), into.size());
    decoded_.erase(0, size);
    return size;
  }

 private:
  // Beyond ASCII, characters only need to stay distinct, for the names of vertices.
  void Put(Count code) {
    if (code < 0x80 || encoding_.unit_bytes == 1)
      return decoded_.push_back(static_cast<char>(code));
    for (const int shift : {14, 7, 0})
      decoded_.push_back(static_cast<char>(0x80 | (code >> shift & 0x7f)));
  }

  Input& input_;
  Encoding encoding_;
  std::string decoded_;
  bool after_return_ = false;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Source>> DecodeText(Input& input) {
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view head, input.Peek(kDecodeBytes));
  const Encoding encoding = DetectEncoding(head);
  input.Skip(encoding.mark_bytes);
  const bool lone_returns =
      absl::StrContains(head, '\r') && !absl::StrContains(head.substr(0, head.size() - 1), '\n');
  if (encoding.unit_bytes == 1 && !lone_returns) return nullptr;
  return std::make_unique<NarrowSource>(input, encoding);
}

}  // namespace tailors::internal
