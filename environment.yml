# What tailors needs, from conda-forge. ./bootstrap installs it in build-conda/ for a user without root.
# To keep an environment of your own: conda env create -f environment.yml && conda activate tailors
name: tailors
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The program
  - cxx-compiler
  - binutils
  - cmake>=3.22
  - ninja
  - pkg-config
  - tbb-devel>=2021.5
  - libabseil
  - nlohmann_json>=3.10
  - cli11
  - isa-l
  - xxhash
  - libhwy>=1.0
  - yaml-cpp
  - libarchive
  - libmatio
  - zstd
  - libcurl
  - vega-cli
  # The Python package
  - python>=3.11
  - pip
  - pybind11>=2.10
  # The tests and the benchmarks
  - gtest
  - gmock
  - benchmark
  - jsonschema
  - scipy
  - pyyaml
  - pandas
  - networkx
  - matplotlib-base
  - onnx
  - openssl
