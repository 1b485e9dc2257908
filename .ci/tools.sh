# shellcheck shell=bash
# Sourced by the other scripts here, from the project's root.

# The first and the last Python that requires-python allows.
read -r oldest newest < <(
    sed -En 's/^requires-python = ">=(3\.[0-9]+),<3\.([0-9]+)"/\1 \2/p' pyproject.toml |
        awk '{ print $1, "3." $2 - 1 }'
)
export oldest newest

install_debian() {
    dpkg -s "$@" >/dev/null 2>&1 && return
    local as_root
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# install_conda FOLDER PACKAGE...
install_conda() {
    [ -f "$1/.installed" ] && return
    local log
    log=$(micromamba create --yes --channel conda-forge --prefix "$@" 2>&1) || {
        echo "$log" >&2
        return 1
    }
    touch "$1/.installed"
}

# install_uv FOLDER also puts it on the path.
install_uv() {
    python3 -m venv "$1"
    "$1/bin/pip" install --quiet uv
    export PATH="$1/bin:$PATH"
}

# python_of VERSION FOLDER prints that Python's path. If it is absent, it is installed there.
python_of() {
    uv python find --system --no-project "$1" 2>/dev/null && return
    if command -v micromamba >/dev/null; then
        install_conda "$2" "python=$1" && echo "$2/bin/python"
    else
        UV_PYTHON_INSTALL_DIR=$2 uv python install --quiet --no-bin "$1"
        UV_PYTHON_INSTALL_DIR=$2 uv python find --system --no-project "$1"
    fi
}
