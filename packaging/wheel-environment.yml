# What the portable wheel is built with. A manylinux wheel must use the system's libstdc++, so the compiler,
# and the libraries that are written in C++, are held to versions that need no more than GCC 12's.
# wheel.sh adds oneTBB and Vega.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx=12
  - binutils
  # Later sysroots mark the program as needing x86-64-v2.
  - sysroot_linux-64=2.28
  - libabseil<=20260526.0
  - libhwy<1.5
  - yaml-cpp=0.8
  - icu<79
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
  - pybind11
  - auditwheel>=6.4
  - patchelf
