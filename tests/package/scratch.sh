# shellcheck shell=bash
# For a check that works outside the checkout. It moves to a new folder, $work, which is removed at the
# end. $root is the checkout.
# shellcheck disable=SC2034 # The checks use it.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# ccache sees paths under $work as relative ones, so that one run reuses the objects of another.
ccache=$(command -v ccache || true)
export CCACHE_BASEDIR=$work

# configure SOURCES FOLDER [CMAKE OPTION...]
configure() {
  cmake -S "$1" -B "$2" -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER_LAUNCHER="$ccache" "${@:3}"
}
