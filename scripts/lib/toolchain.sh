# shellcheck shell=bash
# Finds or installs what the other scripts need, and puts it on PATH. Source it from the root of the checkout.

cache="${XDG_CACHE_HOME:-$HOME/.cache}/netkin"

have() { command -v "$1" >/dev/null; }

digest() { if have sha256sum; then sha256sum; else shasum -a 256; fi; }

refuse() {
    echo "netkin: $*" >&2
    exit 1
}

rust_is_ready() {
    local minor
    have cargo && minor=$(rustc --version 2>/dev/null | cut -d. -f2) && [ "${minor:-0}" -ge 95 ] &&
        [ -d "$(rustc --print sysroot)/lib/rustlib/wasm32-unknown-unknown" ]
}

# A Rust from Homebrew or apt may stand before rustup's on PATH, so rustup's goes first if it has what is needed.
use_rustups_rust() {
    local compiler
    compiler=$(rustup which rustc 2>/dev/null) && PATH="${compiler%/*}:$PATH" rust_is_ready &&
        export PATH="${compiler%/*}:$PATH"
}

add_rust_by_rustup() {
    have rustup || return 1
    use_rustups_rust && return
    rustup target add wasm32-unknown-unknown && use_rustups_rust && return
    # The default toolchain is the user's own, so a newer one goes beside it.
    rustup toolchain install 1.96.0 --no-self-update --target wasm32-unknown-unknown &&
        export RUSTUP_TOOLCHAIN=1.96.0 && use_rustups_rust
}

# Takes a folder of the cache, and the packages to put in it.
add_by_conda() {
    have micromamba || return 1
    echo "netkin: installing ${*:2} from conda-forge into $cache/$1" >&2
    micromamba create --yes --quiet --prefix "$cache/$1" --channel conda-forge "${@:2}" && hash -r
}

need_rust() {
    export PATH="$cache/conda/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
    rust_is_ready || add_rust_by_rustup ||
        add_by_conda conda rust=1.96.0 rust-std-wasm32-unknown-unknown=1.96.0 || true
    rust_is_ready && return
    local need="Rust 1.95 or later with the wasm32-unknown-unknown target is needed."
    if have rustup || have micromamba; then
        refuse "$need Installing it failed for the reason above. Mend that, and run this again."
    fi
    refuse "$need Install rustup (https://rustup.rs) or micromamba, and run this again."
}

# Fails unless this is root on a system with apt.
add_by_apt() {
    [ "$(id -u)" = 0 ] && have apt-get || return 1
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

node_is_ready() { have npm && [ "$(node --print 'parseInt(process.versions.node)')" -ge 20 ]; }

need_node() {
    export PATH="$cache/node/bin:$PATH"
    node_is_ready || add_by_conda node 'nodejs>=20' || true
    node_is_ready || refuse "The browser tests need Node.js 20 or later. Install it, and run this again."
    [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci
}

need_browsers() {
    local find=tests/browser/support/find-browser.js
    node "$find" chromium >/dev/null || add_by_apt chromium ||
        refuse "The browser tests need Chromium or Chrome. Install one, or set NETKIN_CHROMIUM to its path."
    node "$find" firefox >/dev/null || add_by_apt firefox-esr ||
        echo "netkin: Firefox was not found, so its test will be skipped. NETKIN_FIREFOX can give its path." >&2
    { node "$find" webkit >/dev/null && have Xvfb; } || add_by_apt webkit2gtk-driver xvfb ||
        echo "netkin: WebKitWebDriver or Xvfb was not found, so the test in WebKit will be skipped." >&2
}

need_shellcheck() {
    export PATH="$PATH:$cache/shellcheck/bin"
    have shellcheck || add_by_apt shellcheck || add_by_conda shellcheck shellcheck ||
        refuse "Install shellcheck, and run this again."
}

need_python() {
    export PATH="$PATH:$cache/python3/bin"
    have python3 || add_by_conda python3 python || refuse "Python 3 serves the page. Install it, and run this again."
}

need_numpy() {
    export NETKIN_PYTHON="${NETKIN_PYTHON:-$cache/python/bin/python}"
    "$NETKIN_PYTHON" -c 'import numpy, pandas, scipy' 2>/dev/null && return
    python3 -m venv "$cache/python" || refuse "The baseline needs Python 3 with venv. Install it, and run this again."
    NETKIN_PYTHON="$cache/python/bin/python"
    "$NETKIN_PYTHON" -m pip install --quiet numpy pandas scipy
}
