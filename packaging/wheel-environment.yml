# What the portable wheel is built with. A manylinux wheel must use the system's libstdc++, so the compiler,
# and the libraries that are written in C++, are held to versions that need no more than GCC 12's.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx=12
  - binutils
  - tbb-devel=2022.0
  - libabseil<=20260526.0
  - libhwy<1.5
  - yaml-cpp=0.8
  - icu<76
  - cmake>=3.22
  - ninja
  - pkg-config
  - nlohmann_json
  - cli11
  - isa-l
  - xxhash
  # The other build of libarchive links to LZO, which is under the GPL.
  - libarchive=*=lgpl*
  - libmatio
  - zstd
  - libcurl
  - vega-cli
  - pybind11
  - auditwheel>=6.4
  - patchelf
