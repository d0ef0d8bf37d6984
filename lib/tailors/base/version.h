#ifndef TAILORS_BASE_VERSION_H_
#define TAILORS_BASE_VERSION_H_

namespace tailors::internal {

// The release. CMakeLists.txt reads it from this line.
inline constexpr const char* kVersion = "0.1.0";

// Goes up whenever the same matrix and settings can give another result. Sweeps answer only
// from rows of the same model version.
inline constexpr int kModelVersion = 1;

}  // namespace tailors::internal

#endif  // TAILORS_BASE_VERSION_H_
