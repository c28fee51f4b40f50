# shellcheck shell=bash
# Finds or installs the tools that the checks need. Source it from the repository's root.
# Debian packages are installed system-wide, and all the rest under target/tools.

tools=$PWD/target/tools
mkdir -p "$tools"

step() {
  printf '\n== %s\n' "$*"
}

# need_debian PACKAGE...
need_debian() {
  local package missing=() as_root=()
  for package in "$@"; do
    [ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_program PROGRAM [DEBIAN_PACKAGE]: for one that may have come from elsewhere.
need_program() {
  command -v "$1" >/dev/null || need_debian "${2:-$1}"
}

# need_conda DIRECTORY PACKAGE: for what rustup cannot fetch.
need_conda() {
  [ -e "$1/complete" ] && return
  if ! command -v micromamba >/dev/null; then
    echo "cannot install $2: rustup failed, and there is no micromamba" >&2
    return 1
  fi
  rm -rf "$1"
  micromamba create -q -y -p "$1" -c conda-forge "$2" >/dev/null
  touch "$1/complete"
}

# Puts ESPHome, Unicorn and the linters on the PATH.
need_python() {
  local requirements=tests/requirements.txt
  PATH=$tools/python/bin:$PATH
  cmp -s $requirements "$tools/python/requirements.txt" && return
  need_program python3
  python3 -c 'import ensurepip' 2>/dev/null || need_debian python3-venv
  [ -x "$tools/python/bin/pip" ] || python3 -m venv "$tools/python"
  # uv installs ESPHome in a tenth of the time that pip takes.
  "$tools/python/bin/pip" install -q --disable-pip-version-check uv
  "$tools/python/bin/uv" pip install -q --python "$tools/python/bin/python" -r $requirements
  cp $requirements "$tools/python"
}

# Installs the emulators and the JavaScript linter.
need_node() {
  local lock=tests/firmware/package-lock.json
  cmp -s $lock tests/firmware/node_modules/installed.json && return
  need_program npm
  npm ci --silent --no-audit --no-fund --prefix tests/firmware
  cp $lock tests/firmware/node_modules/installed.json
}

# cross TARGET COMMAND [ARGUMENTS]: runs a cargo command for a bare-metal target. If rustup
# cannot add the target, it builds `core` from source.
cross() {
  local target=$1 command=$2
  shift 2
  if [ -d "$(rustc --print target-libdir --target "$target")" ] ||
    rustup target add "$target" 2>/dev/null; then
    cargo "$command" --target "$target" "$@"
  else
    need_conda "$tools/rust-src" "rust-src=$(rustc -V | cut -d' ' -f2)"
    RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$tools/rust-src/lib/rustlib/src/rust/library \
      cargo "$command" -Zbuild-std=core --target "$target" "$@"
  fi
}

# to_binary ELF BIN: makes the flash image of a program.
to_binary() {
  LD_LIBRARY_PATH=$(rustc --print sysroot)/lib \
    "$(dirname "$(rustc --print target-libdir)")/bin/rust-objcopy" -O binary "$1" "$2"
}

# with_rust VERSION COMMAND...: runs a command with that release of the compiler.
with_rust() {
  local version=$1
  shift
  if [ ! -e "$tools/rust-$version/complete" ] &&
    rustup toolchain install --profile minimal --no-self-update "$version" >/dev/null 2>&1; then
    rustup run "$version" "$@"
  else
    need_conda "$tools/rust-$version" "rust=$version"
    PATH=$tools/rust-$version/bin:$PATH "$@"
  fi
}
