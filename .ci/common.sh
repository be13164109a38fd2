# Shared by the scripts in .ci/checks, each of which also runs alone.
# shellcheck shell=bash
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
ROOT=$PWD
TARGET=${CARGO_TARGET_DIR:-$ROOT/target}
VENV=${PROXCURVE_VENV:-$TARGET/venv}

# Installs those of the named Debian packages that are missing.
need_debian() {
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    # apt refuses to run beside another apt, and the checks run side by side.
    (
        flock 9
        "${as_root[@]}" apt-get update -qq
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
    ) 9<"$ROOT/.ci/common.sh"
}

# Installs the named packages from PyPI into $VENV, and puts that first on the path.
need_python() {
    mkdir -p "$VENV"
    (
        flock 9
        [ -x "$VENV/bin/pip" ] || python3 -m venv "$VENV"
        "$VENV/bin/pip" install --quiet --disable-pip-version-check "$@"
    ) 9<"$VENV"
    PATH=$VENV/bin:$PATH
}

# Installs the packages after the first argument from conda-forge, into the folder $TARGET/conda/$1.
need_conda() {
    local prefix=$TARGET/conda/$1
    shift
    command -v micromamba >/dev/null || { echo "micromamba is missing; it is needed to install $*" >&2 && return 1; }
    mkdir -p "$TARGET/conda"
    (
        flock 9
        # Written last, so that an install that broke off is done again.
        [ "$(cat "$prefix/.packages" 2>/dev/null)" != "$*" ] || exit 0
        rm -rf "$prefix"
        micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$@"
        echo "$*" >"$prefix/.packages"
    ) 9<"$TARGET/conda"
}

# Installs what the lock file in the named folder lists, unless that is done.
need_node() {
    [ "$1/node_modules/.package-lock.json" -nt "$1/package-lock.json" ] || (cd "$1" && npm ci --silent)
}

# Makes the Python package importable, round the named shared library, until the script ends.
use_python_package() {
    STAGED=$(mktemp -d)
    trap 'rm -rf "$STAGED"' EXIT
    python3 "$ROOT/bindings/python/stage.py" "$1" "$STAGED"
    export PYTHONPATH=$STAGED${PYTHONPATH:+:$PYTHONPATH}
}

# Moves to a new folder outside the checkout, which goes when the script ends.
enter_scratch() {
    SCRATCH=$(mktemp -d)
    trap 'rm -rf "$SCRATCH"' EXIT
    cd "$SCRATCH"
}

# The packaging checks each build the library again from a new path. They share one target folder and
# skip optimisation, which makes that quick, and so must take turns.
build_for_packaging() {
    export CARGO_TARGET_DIR=$TARGET/packaging CARGO_PROFILE_DEV_OPT_LEVEL=0
    # As in Cargo.toml, so that a host project of its own reuses the dependencies too.
    export CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_DEV_LTO=off
    mkdir -p "$CARGO_TARGET_DIR"
    exec 8<"$CARGO_TARGET_DIR"
    flock 8
}
