# shellcheck shell=bash
# Makes and enters conda environments, with whichever of micromamba, mamba and conda is at hand.

# Prints the path of the first of those programs that is found. 'conda' and 'mamba' are often only shell
# functions, whose programs' paths are in CONDA_EXE and MAMBA_EXE.
conda_program() {
  local name
  for name in micromamba "${MAMBA_EXE:-}" mamba "${CONDA_EXE:-}" conda; do
    if [[ $name ]] && type -P "$name"; then return; fi
  done
  return 1
}

# packages_in FILE: prints the dependencies of an environment file, one to a line.
packages_in() { sed -n '/^dependencies:/,$ s/^ *- *//p' "$1"; }

# conda_forge create|install FOLDER ARGUMENT...
conda_forge() {
  "$(conda_program)" "$1" --yes --prefix "$2" --override-channels --channel conda-forge "${@:3}" >&2
}

# make_environment FOLDER PACKAGE... [--no-deps PACKAGE...]: does nothing if FOLDER was made from the same
# packages. Those after --no-deps are added without their own dependencies.
make_environment() {
  local folder=$1 wanted packages=()
  wanted=$(printf '%s\n' "$@")  # An environment cannot be moved, so its path counts too.
  if [[ -f $folder/tailors-packages && $(<"$folder/tailors-packages") == "$wanted" ]]; then return; fi
  if ! conda_program >/dev/null; then
    echo "Making $folder needs conda, mamba or micromamba, and none is on the PATH." >&2
    return 1
  fi
  if [[ $folder == *[[:space:]]* ]]; then
    echo "conda-forge's compilers cannot work in a path with spaces. Move the checkout from '$PWD'." >&2
    return 1
  fi
  echo "Installing from conda-forge into $folder, with $(conda_program)." >&2
  rm -rf "$folder"
  while shift && (($# > 0)) && [[ $1 != --no-deps ]]; do packages+=("$1"); done
  if ! conda_forge create "$folder" "${packages[@]}" || { (($# > 0)) && ! conda_forge install "$folder" "$@"; }; then
    echo "The packages could not be installed; the cause is above. On a cluster, check that this node" \
      "reaches the internet, and that your quota has 2 GB free. After an install that was broken off," \
      "run '$(conda_program) clean --packages' first." >&2
    return 1
  fi
  echo "$wanted" >"$folder/tailors-packages"
}

# Forgets the active conda environment, and the compiler and flags that its activation has set.
leave_environment() {
  local name
  if [[ -z ${CONDA_PREFIX:-} ]]; then return; fi
  for name in CC CXX AR CPPFLAGS CXXFLAGS LDFLAGS CMAKE_ARGS CMAKE_PREFIX_PATH PKG_CONFIG_PATH LD_LIBRARY_PATH; do
    if [[ ${!name:-} == *"$CONDA_PREFIX"* || ${!name:-} == *-conda-linux-* ]]; then unset "$name"; fi
  done
  PATH=$(tr : '\n' <<<"$PATH" | grep -vxF "$CONDA_PREFIX/bin" | paste -sd :)
  unset CONDA_PREFIX
}

# enter_environment FOLDER: puts that environment first on the PATH, and unsets the search paths that loaded
# modules or other environments have set.
enter_environment() {
  leave_environment
  unset CPATH CPLUS_INCLUDE_PATH C_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH PKG_CONFIG_PATH PYTHONHOME \
    PYTHONPATH VIRTUAL_ENV
  export PATH=$1/bin:$PATH CONDA_PREFIX=$1 CMAKE_PREFIX_PATH=$1 CXX=$1/bin/c++ PYTHONNOUSERSITE=1
  # By default ccache knows a compiler by its file's date, which differs in every environment.
  export CCACHE_COMPILERCHECK='%compiler% --version'
}
