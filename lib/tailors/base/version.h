#ifndef TAILORS_BASE_VERSION_H_
#define TAILORS_BASE_VERSION_H_

namespace tailors::internal {

// The release. CMakeLists.txt reads it from this line.
inline constexpr const char* kVersion = "0.2.0";

// Goes up whenever the same matrix and settings can give another result. Sweeps answer only
// from rows of the same model version, and a replay says which one counted its trace.
inline constexpr int kModelVersion = 11;

}  // namespace tailors::internal

#endif  // TAILORS_BASE_VERSION_H_
