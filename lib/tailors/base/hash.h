#ifndef TAILORS_BASE_HASH_H_
#define TAILORS_BASE_HASH_H_

#include <memory>
#include <string>

#include "absl/strings/string_view.h"

struct XXH3_state_s;

namespace tailors::internal {

// The 128-bit XXH3 hash of a stream of bytes, as `xxhsum -H2` prints it.
class Hasher {
 public:
  static constexpr size_t kHexDigits = 32;

  Hasher();
  void Add(absl::string_view bytes);
  std::string Hex() const;

 private:
  std::shared_ptr<XXH3_state_s> state_;
};

std::string HashOf(absl::string_view bytes);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_HASH_H_
