# shellcheck shell=bash
# Makes the wheel that carries its libraries. It runs in the top folder of the checkout.
# shellcheck source=packaging/conda.sh
source packaging/conda.sh

# The libraries of wheel-environment.yml need this C library, or a later one.
oldest_glibc=2.35

# Prints why this machine cannot make a portable wheel for its own use, if it cannot.
why_no_portable_wheel() {
  local glibc
  glibc=$(getconf GNU_LIBC_VERSION 2>/dev/null | cut -d ' ' -f 2)
  if [[ ${TAILORS_DEPENDENCIES:-conda} != conda ]]; then
    echo "it is built from conda-forge, and TAILORS_DEPENDENCIES is $TAILORS_DEPENDENCIES"
  elif [[ ! -d build-wheel/tools ]] && ! conda_program >/dev/null; then
    echo "it is built from conda-forge, and none of conda, mamba and micromamba is on the PATH"
  elif ! printf '%s\n' "$oldest_glibc" "$glibc" | sort --version-sort --check=quiet; then
    echo "it needs glibc $oldest_glibc, and this machine has $glibc"
  fi
}

# python_version PYTHON: PYTHON is an interpreter, or already a version such as 3.13.
python_version() {
  if [[ $1 =~ ^3\.[0-9]+$ ]]; then echo "$1" && return; fi
  "$1" -c 'import sys; print("%d.%d" % sys.version_info[:2])' 2>/dev/null || true
}

# checked_version PYTHON: prints its version, or fails if the package cannot be built for it.
checked_version() {
  local version
  version=$(python_version "$1")
  if [[ $version != 3.* ]] || ((${version#3.} < 11)); then
    echo "The package needs Python 3.11 or later, and '$1' is ${version:-not found}." \
      "Name an interpreter or a version, as in: PYTHON=3.13 ./bootstrap python" >&2
    return 1
  fi
  echo "$version"
}

# make_wheel_environments VERSION: the wheel is built against conda-forge's Python of that version, so the
# user's own needs no headers.
make_wheel_environments() {
  local packages
  mapfile -t packages < <(packages_in packaging/wheel-environment.yml)
  # oneTBB and Vega are installed without their dependencies. Neither needs them here, and those of this
  # oneTBB conflict with libarchive's.
  make_environment "$PWD/build-wheel/tools" "${packages[@]}" --no-deps tbb=2022.0 tbb-devel=2022.0 vega-cli &&
    make_environment "$PWD/build-wheel/python-$1" "python=$1"
}

# portable_wheel VERSION
portable_wheel() {
  enter_environment "$PWD/build-wheel/tools"
  # Flags such as -march=native would tie the wheel to this machine.
  unset CXXFLAGS LDFLAGS CMAKE_ARGS
  # If the environment is newer than the build, start afresh: CMake has cached what it found in the old one.
  if [[ build-wheel/tools/tailors-packages -nt build-wheel/build/CMakeCache.txt ]]; then rm -rf build-wheel/build; fi
  "$PWD/build-wheel/python-$1/bin/python" -B apps/python/backend/portable_wheel.py build-wheel/build build/dist
}
