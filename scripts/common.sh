# Set-up shared by the scripts beside this one. They run from the root of the checkout.
set -euo pipefail
cd -P "$(dirname "${BASH_SOURCE[0]}")/.."

BUILD_PACKAGES=(g++ cmake ninja-build pkg-config libboost-dev libeigen3-dev libyaml-cpp-dev libcli11-dev libfmt-dev
  nlohmann-json3-dev libhwy-dev libtbb-dev zlib1g-dev libpugixml-dev librandom123-dev tao-pegtl-dev
  libbdd-dev libutf8proc-dev libxxhash-dev)

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu, so these must already be installed: $*"
    return
  fi
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} = 0 ] && return
  echo "Installing with apt-get, as root: ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Arguments after the folder go to CMake's configure step.
build_in() {
  install_packages "${BUILD_PACKAGES[@]}"
  CMAKE_GENERATOR=Ninja cmake -S . --log-level=WARNING -B "$@"
  cmake --build "$1" --parallel "$(nproc)"
}

build() { build_in build "$@"; }

# Python tools live in build/venv, apart from the system's.
use_python() {
  install_packages python3-venv python3-dev
  [ -x build/venv/bin/pip ] || python3 -m venv build/venv
  if ! cmp -s tests/requirements.txt build/venv/requirements.txt; then
    echo "Installing into build/venv, with pip: $(xargs <tests/requirements.txt)"
    build/venv/bin/pip install --quiet --disable-pip-version-check -r tests/requirements.txt
    cp tests/requirements.txt build/venv/requirements.txt
  fi
  PATH="$PWD/build/venv/bin:$PATH"
}

install_browser() {
  if grep -qs '^ID=ubuntu' /etc/os-release; then
    # Ubuntu's Chromium is a snap, which cannot open the tests' temporary files.
    echo "Installing Playwright's Chromium, and with apt-get the libraries that it needs"
    playwright install --with-deps chromium
  else
    install_packages chromium
  fi
}

WITH_PYTHON=(-DNATECH_PYTHON=ON "-DPython_EXECUTABLE=$PWD/build/venv/bin/python")
