# shellcheck shell=bash
# What the scripts share. Everything here prints to standard error, so that standard output
# belongs to joinsim.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034  # used by the scripts that source this
build="$root/build"

# Installs those of the named Debian packages that are missing.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. The build needs: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

build_packages=(g++ cmake make ninja-build pkg-config libsystemc-dev libboost-program-options-dev
  libyaml-cpp-dev libfmt-dev nlohmann-json3-dev tao-pegtl-dev libjs-chart.js zlib1g-dev
  libarchive-dev libboost-wave-dev libboost-thread-dev)
# shellcheck disable=SC2034
test_packages=("${build_packages[@]}" catch2 verilator libunicorn-dev clang lld bzip2 xz-utils zstd zip
  python3-jsonschema python3-yaml python3-pip python3-setuptools python3-wheel)
# Too large to install unasked. The tests that need them are skipped where they are missing.
# shellcheck disable=SC2034
optional_test_packages=(chromium gtkwave slurmctld slurmd slurm-client iproute2)

# configure PRESET [CMAKE OPTIONS], for a preset of CMakePresets.json. The presets name no generator,
# because a folder that was configured by hand must keep its own.
configure() {
  CMAKE_GENERATOR=Ninja cmake -S "$root" --log-level=WARNING --preset "$@" >&2
}

# compile FOLDER TARGET...
compile() {
  cmake --build "$1" --parallel "$(nproc)" --target "${@:2}" >&2
}
