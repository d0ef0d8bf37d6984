# shellcheck shell=bash
# For a check that runs in a bare Debian, which needs root. $root is the checkout, and $work a folder that
# is removed at the end.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
if ((EUID != 0)); then
  echo "debootstrap and chroot need root." >&2
  exit 2
fi
"$root/cmake/install-packages" debootstrap debian-archive-keyring git

# shellcheck disable=SC2016 # The field is apt's.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
if [[ -z $mirror ]]; then
  echo "apt knows no Debian mirror here; run 'apt-get update' on a Debian machine." >&2
  exit 1
fi

work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT

# make_system CODENAME: sets $system to a new Debian that reaches the network as this machine does.
make_system() {
  system=$work/$1
  echo "== $1: debootstrap"
  debootstrap --variant=minbase "$1" "$system" "$mirror" >"$work/debootstrap.log" ||
    { tail "$work/debootstrap.log"; exit 1; }
  cp /etc/hosts "$system/etc/hosts"
  apt-config dump Acquire::http Acquire::https >"$system/etc/apt/apt.conf.d/99host"
  as root useradd --create-home architect
}

# as USER COMMAND...: runs in that user's home in $system. The mounts are in a namespace of their own, and
# end with the command.
as() {
  local home=/home/$1
  if [[ $1 == root ]]; then home=/root; fi
  # shellcheck disable=SC2016 # The inner shell expands these.
  unshare --mount bash -euc '
    mount -t proc proc "$0/proc"
    mount -t devpts -o newinstance,ptmxmode=0666 devpts "$0/dev/pts"
    mount -t tmpfs tmpfs "$0/dev/shm"
    ln -sf pts/ptmx "$0/dev/ptmx"
    exec chroot "$0" setpriv --reuid="$1" --regid="$1" --clear-groups \
      env -i --chdir="$2" HOME="$2" PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "${@:3}"' \
    "$system" "$1" "$home" "${@:2}"
}

# add_checkout USER: puts the last commit in that user's folder tailors.
add_checkout() {
  git -C "$root" archive --prefix=tailors/ HEAD | as "$1" tar -x
}

# Gives $system this machine's micromamba, and the certificates that it needs to download.
add_micromamba() {
  install "$(command -v micromamba)" "$system/usr/local/bin/"
  install -D -m 644 /etc/ssl/certs/ca-certificates.crt "$system/etc/ssl/certs/ca-certificates.crt"
}
