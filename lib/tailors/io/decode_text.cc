#include "tailors/io/decode_text.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "tailors/base/unicode.h"

namespace tailors::internal {
namespace {

constexpr size_t kDecodeBytes = size_t{1} << 16;

class NarrowSource : public Source {
 public:
  NarrowSource(Input& input, Encoding encoding) : input_(input), encoding_(encoding) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    const size_t unit = encoding_.unit_bytes;
    size_t written = 0;
    while (written == 0) {
      TAILORS_ASSIGN_OR_RETURN(const absl::string_view bytes,
                               input_.Peek(std::min(into.size(), kDecodeBytes) * unit));
      if (bytes.empty()) break;
      if (bytes.size() % unit != 0) {
        return input_.Error("the ", encoding_.name, " text is cut in the middle of a character");
      }
      for (size_t i = 0; i < bytes.size(); i += unit) {
        const char c = Narrow(bytes.substr(i, unit));
        if (c != '\n' || !after_return_) into[written++] = c == '\r' ? '\n' : c;
        after_return_ = c == '\r';
      }
      input_.Skip(bytes.size());
    }
    return written;
  }

 private:
  char Narrow(absl::string_view unit) const {
    uint32_t code = 0;
    for (size_t i = 0; i < unit.size(); ++i) {
      code = code << 8 | static_cast<uint8_t>(unit[encoding_.big_endian ? i : unit.size() - 1 - i]);
    }
    return code < 0x80 ? static_cast<char>(code) : '?';
  }

  Input& input_;
  Encoding encoding_;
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
