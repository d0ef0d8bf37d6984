# The conda package: the command and the Python package. From the top folder of the checkout:
#   rattler-build build --recipe packaging/recipe.yaml --channel conda-forge --output-dir build-recipe
package:
  name: tailors
  version: 0.2.0

source:
  path: ..

build:
  number: 0
  script: ${{ PYTHON }} -m pip install . --no-deps --no-build-isolation --no-index --verbose

requirements:
  build:
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake >=3.22
    - ninja
    - pkg-config
    - vega-cli
  host:
    - python
    - pip
    - pybind11 >=2.10
    - tbb-devel >=2021.5
    - libabseil
    - nlohmann_json >=3.10
    - cli11
    - isa-l
    - xxhash
    - libhwy >=1.0
    - yaml-cpp
    - libiconv
    # These four load on first use, so the check for needless libraries does not see them.
    - libarchive
    - libmatio
    - zstd
    - libcurl
  run:
    - python

tests:
  - python:
      imports: [tailors]
      pip_check: false
  - script:
      - tailors generate rmat --rows 5000 -o graph.mtx
      - tar -cjf graph.tar.bz2 graph.mtx
      - tailors run graph.tar.bz2 --json > run.json
      - tailors report run.json -o run.html
    requirements:
      run: [bzip2]

about:
  summary: Trace-driven estimator for tiling on sparse tensor accelerators
  license: MIT
  license_file: LICENSE
