# shellcheck shell=bash
# Provides what a job of ./bootstrap needs: from the active environment, from Debian's packages or from
# conda-forge. docs/install.md says how the source is chosen. It runs in the top folder of the checkout.
# shellcheck source=packaging/conda.sh
source packaging/conda.sh

# Debian's packages, in groups, of which each job needs some. environment.yml lists their equivalents on
# conda-forge.
declare -A debian_packages=(
  [program]="g++ cmake ninja-build pkg-config libtbb-dev libabsl-dev nlohmann-json3-dev libcli11-dev
    libisal-dev libxxhash-dev libhwy-dev libyaml-cpp-dev libarchive-dev libmatio-dev libzstd-dev
    libcurl4-openssl-dev libjs-vega"
  [python]="python3-dev python3-venv pybind11-dev"
  [schemas]="python3-jsonschema"
  [tests]="libgtest-dev libgmock-dev python3-scipy python3-yaml zstd python3-pandas python3-networkx
    python3-matplotlib python3-onnx openssl"
  [bench]="libbenchmark-dev libgraphblas-dev python3-numpy python3-scipy python3-pandas")
declare -A probe_options=([python]=PYTHON [tests]=TESTS [bench]=BENCHMARKS)
declare -A python_modules=([schemas]=jsonschema [tests]="scipy yaml pandas networkx matplotlib onnx"
  [bench]="numpy scipy pandas")

# debian_names GROUP...
debian_names() {
  local group
  for group; do echo "${debian_packages[$group]}"; done | xargs -n 1
}

# lacking GROUP...: prints what the shell's own compiler, libraries and Python lack, if anything.
lacking() {
  local group module options=() scratch
  if ! command -v cmake >/dev/null; then
    echo "  CMake was not found."
    return
  fi
  for group; do
    if [[ ${probe_options[$group]:-} ]]; then options+=("-DTAILORS_BUILD_${probe_options[$group]}=ON"); fi
    for module in ${python_modules[$group]:-}; do
      "$python" -c "import $module" 2>/dev/null || echo "  Python's module $module was not found."
    done
  done
  if command -v ninja >/dev/null; then options+=(-G Ninja); fi
  scratch=$(mktemp -d)
  if ! cmake -S packaging/probe -B "$scratch" -DNEED_VEGA="${need_vega:-ON}" -DPython_EXECUTABLE="$python" \
    "${options[@]}" >/dev/null 2>"$scratch/errors"; then
    echo "  CMake stopped:"
    sed -n '/^CMake Error/,$ { /^Call Stack/q; /./ s/^/    /p; }' "$scratch/errors" | sed -n 1,12p
  fi
  rm -rf "$scratch"
}

explain_missing() {
  cat >&2 <<END
tailors cannot be built here yet:
$1
Do one of these, and run the command again:
- Without root: install micromamba (https://mamba.readthedocs.io), mamba or conda, or load the module that
  has one. ./bootstrap then takes everything from conda-forge.
- Load modules that have what environment.yml lists.
- On Debian or Ubuntu, have root run: apt-get install $(debian_names "${@:2}" | xargs)
END
}

# choose_source GROUP...: prints active, debian or conda.
choose_source() {
  local missing="" packages
  mapfile -t packages < <(debian_names "$@")
  if [[ ${CONDA_PREFIX:-}${LOADEDMODULES:-}${CMAKE_PREFIX_PATH:-}${PKG_CONFIG_PATH:-} ]]; then
    missing=$(lacking "$@")
    if [[ -z $missing ]]; then echo active && return; fi
    printf 'The active environment is not used, as it lacks something:\n%s\n' "$missing" >&2
  fi
  if [[ -f build-conda/tailors-packages ]]; then echo conda && return; fi
  if cmake/install-packages --possible "${packages[@]}"; then echo debian && return; fi
  if [[ -z $missing && -z $(lacking "$@") ]]; then echo active && return; fi
  if conda_program >/dev/null; then echo conda && return; fi
  # A build without the dashboard is better than none.
  missing=$(need_vega=OFF lacking "$@")
  if [[ -z $missing ]]; then echo active && return; fi
  explain_missing "$missing" "$@"
  return 1
}

# provide GROUP...: makes those groups of dependencies available. It sets $source to where they came from,
# $python to the interpreter for the tests, and $toolchain to a text that changes whenever the compiler or the
# libraries do.
# shellcheck disable=SC2034 # ./bootstrap uses $toolchain.
provide() {
  local packages
  python=$(command -v python3 || echo python3)
  source=${TAILORS_DEPENDENCIES:-$(choose_source "$@")}
  case $source in
    active)
      echo "Using the compiler and libraries that are at hand; nothing is installed." >&2
      toolchain="$(command -v "${CXX:-c++}" || true) $("${CXX:-c++}" -dumpversion 2>/dev/null || true)"
      toolchain+=" ${CONDA_PREFIX:-} ${CMAKE_PREFIX_PATH:-} ${PKG_CONFIG_PATH:-}"
      ;;
    debian)
      mapfile -t packages < <(debian_names "$@")
      cmake/install-packages "${packages[@]}"
      leave_environment  # CMake would mix its libraries with Debian's.
      python=/usr/bin/python3  # It has the packaged modules.
      toolchain=debian
      ;;
    conda)
      mapfile -t packages < <(packages_in environment.yml)
      make_environment "$PWD/build-conda" "${packages[@]}"
      enter_environment "$PWD/build-conda"
      python=$CONDA_PREFIX/bin/python3
      toolchain="$CONDA_PREFIX, made at $(date -r "$CONDA_PREFIX/tailors-packages" +%s)"
      ;;
  esac
}
