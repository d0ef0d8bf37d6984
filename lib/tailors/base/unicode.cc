#include "tailors/base/unicode.h"

#include <iconv.h>

#include "absl/strings/match.h"
#include "tailors/base/files.h"

namespace tailors::internal {

Encoding DetectEncoding(absl::string_view head) {
  if (absl::StartsWith(head, "\xEF\xBB\xBF")) return {"UTF-8", 1, false, 3};
  if (absl::StartsWith(head, {"\xFF\xFE\0\0", 4})) return {"UTF-32LE", 4, false, 4};
  if (absl::StartsWith(head, {"\0\0\xFE\xFF", 4})) return {"UTF-32BE", 4, true, 4};
  if (absl::StartsWith(head, "\xFF\xFE")) return {"UTF-16LE", 2, false, 2};
  if (absl::StartsWith(head, "\xFE\xFF")) return {"UTF-16BE", 2, true, 2};
  if (head.size() >= 4) {
    const auto zero_at = [&](size_t i) {
      return head[i] == 0 && head[i + 2] == 0 && head[1 - i] != 0 && head[3 - i] != 0;
    };
    if (zero_at(1)) return {"UTF-16LE", 2, false, 0};
    if (zero_at(0)) return {"UTF-16BE", 2, true, 0};
  }
  return {};
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(std::string bytes, ReadFile(path));
  const Encoding encoding = DetectEncoding(bytes);
  bytes.erase(0, encoding.mark_bytes);
  if (encoding.unit_bytes == 1) return bytes;

  iconv_t converter = iconv_open("UTF-8", encoding.name);
  if (reinterpret_cast<intptr_t>(converter) == -1) return SystemError(path, "decode");
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t from_left = bytes.size();
  size_t to_left = text.size();
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  if (from_left != 0) return Failure(path, ": not valid ", encoding.name);
  text.resize(text.size() - to_left);
  return text;
}

}  // namespace tailors::internal
