# shellcheck shell=bash
# Makes and enters conda environments, with whichever of micromamba, mamba and conda is at hand.

# Prints that program. 'conda' is often only a shell function, which leaves its path in a variable.
conda_program() {
  local name
  for name in micromamba "${MAMBA_EXE:-}" mamba "${CONDA_EXE:-}" conda; do
    if [[ $name ]] && type -P "$name"; then return; fi
  done
  return 1
}

# packages_in FILE: prints the dependencies of an environment file, one to a line.
packages_in() { sed -n '/^dependencies:/,$ s/^ *- *//p' "$1"; }

# make_environment FOLDER PACKAGE...: does nothing if FOLDER was made from the same packages.
make_environment() {
  local folder=$1 program wanted
  wanted=$(printf '%s\n' "$folder" "${@:2}")  # An environment cannot be moved, so its path counts too.
  if [[ -f $folder/tailors-packages && $(<"$folder/tailors-packages") == "$wanted" ]]; then return; fi
  if ! program=$(conda_program); then
    echo "Making $folder needs conda, mamba or micromamba, and none is on the PATH." >&2
    return 1
  fi
  if [[ $folder == *[[:space:]]* ]]; then
    echo "conda-forge's compilers cannot work in a path with spaces. Move the checkout from '$PWD'." >&2
    return 1
  fi
  echo "Installing from conda-forge into $folder, with $program." >&2
  rm -rf "$folder"
  if ! "$program" create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge \
    "${@:2}" >&2; then
    echo "The packages could not be installed. On a cluster, try a node that reaches the internet." >&2
    return 1
  fi
  echo "$wanted" >"$folder/tailors-packages"
}

# enter_environment FOLDER: puts it first, and forgets what modules or other environments have set.
enter_environment() {
  unset CPATH CPLUS_INCLUDE_PATH C_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH PKG_CONFIG_PATH PYTHONHOME \
    PYTHONPATH VIRTUAL_ENV
  export PATH=$1/bin:$PATH CONDA_PREFIX=$1 CMAKE_PREFIX_PATH=$1 CXX=$1/bin/c++ PYTHONNOUSERSITE=1
  # By default ccache knows a compiler by its file's date, which differs in every environment.
  export CCACHE_COMPILERCHECK='%compiler% --version'
}
