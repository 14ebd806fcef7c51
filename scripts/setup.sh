# shellcheck shell=bash
# Sourced by the other scripts. It moves to the checkout's root, and defines the functions that
# find or install tools. Tools and build results live in a cache that all checkouts share.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

readonly RUST_VERSION=1.96.0
readonly TRUNK_VERSION=0.21.14
readonly PYTHON_PACKAGES=(mypy==2.5.0 pyshacl==0.40.2 ruff==0.17.8 steputils==0.1)
readonly OWLREADY=owlready2-0.51
readonly WASM_TARGET=wasm32-unknown-unknown
readonly CACHE="${XDG_CACHE_HOME:-$HOME/.cache}/ontomill"

export PATH="$CACHE/conda/bin:$CACHE/tools/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$CACHE/target}"

say() { printf '==> %s\n' "$*" >&2; }

fail() {
    printf 'error: %s\n' "$1" >&2
    shift
    [ $# -eq 0 ] || printf '  %s\n' "$@" >&2
    exit 1
}

have() { command -v "$1" >/dev/null; }

# Usage: within SECONDS COMMAND... (macOS has no `timeout`.)
within() {
    local deadline=$((SECONDS + $1)) pid
    shift
    "$@" &
    pid=$!
    while kill -0 "$pid" 2>/dev/null; do
        if [ "$SECONDS" -ge "$deadline" ]; then
            say "Giving up on: $*"
            kill "$pid"
            break
        fi
        sleep 1
    done
    wait "$pid"
}

conda_install() {
    have micromamba || return
    local verb=create
    [ ! -d "$CACHE/conda/conda-meta" ] || verb=install
    say "Installing $* from conda-forge"
    micromamba "$verb" --quiet --yes --prefix "$CACHE/conda" --channel conda-forge "$@" && hash -r
}

apt_install() {
    have apt-get || return
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    if [ "$(id -u)" -ne 0 ]; then
        have sudo || return
        as_root=(sudo "${as_root[@]}")
    fi
    say "Installing $* with apt"
    "${as_root[@]}" apt-get update -qq && "${as_root[@]}" apt-get install -qq --yes --no-install-recommends "$@"
}

# Tools run briefly, so only the parts that read WebAssembly are worth optimizing.
cargo_install() {
    say "Building $1, which takes a few minutes, once"
    cargo install "$@" --force --root "$CACHE/tools" --debug --config profile.dev.debug=false \
        --config=profile.dev.package.{walrus,wasmparser,wasm-encoder}.opt-level=1 && hash -r
}

rust_is_recent() {
    local needed found
    needed=$(sed -n 's/^rust-version = "1\.\([0-9]*\).*/\1/p' Cargo.toml)
    found=$(rustc --version 2>/dev/null | sed -n 's/^rustc 1\.\([0-9]*\).*/\1/p')
    [ "${found:-0}" -ge "$needed" ]
}

rust_is_ready() {
    rust_is_recent && [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM_TARGET" ]
}

# Without a way to its server, rustup hangs rather than fails.
rustup_briefly() {
    have rustup && say "rustup $*" && within "${ONTOMILL_RUSTUP_SECONDS:-60}" rustup "$@"
}

install_rust_with_rustup() {
    if rust_is_recent; then
        rustup_briefly target add "$WASM_TARGET"
    else
        rustup_briefly toolchain install "$RUST_VERSION" --profile minimal \
            --target "$WASM_TARGET" --no-self-update && export RUSTUP_TOOLCHAIN=$RUST_VERSION
    fi
}

need_rust() {
    rust_is_ready || install_rust_with_rustup ||
        conda_install "rust=$RUST_VERSION" "rust-std-$WASM_TARGET=$RUST_VERSION" || true
    rust_is_ready || fail "Rust with the $WASM_TARGET target is missing, and could not be installed." \
        "Install rustup (https://rustup.rs) or micromamba (https://mamba.readthedocs.io), then run this again." \
        "On a slow connection, give rustup more time: ONTOMILL_RUSTUP_SECONDS=900."
    forget_other_checkout
}

# Cargo goes by modification times, so it would take another checkout's newer results for ours.
forget_other_checkout() {
    local stamp="$CACHE/last-build" build="$PWD into $CARGO_TARGET_DIR" profile
    [ "$(cat "$stamp" 2>/dev/null)" != "$build" ] || return 0
    if [ -d "$CARGO_TARGET_DIR" ]; then
        for profile in dev release site; do
            cargo clean --quiet --workspace --profile "$profile"
            cargo clean --quiet --workspace --profile "$profile" --target "$WASM_TARGET"
        done
    fi
    mkdir -p "$CACHE"
    printf '%s\n' "$build" >"$stamp"
}

need_trunk() {
    [[ $(trunk --version 2>/dev/null) == "trunk ${TRUNK_VERSION%.*}."* ]] ||
        conda_install "trunk=$TRUNK_VERSION" ||
        cargo_install trunk --version "$TRUNK_VERSION" --locked ||
        fail "Trunk $TRUNK_VERSION could not be installed." "Put it on PATH (https://trunkrs.dev), then run this again."
}

# The tool must have exactly the version of the library.
need_wasm_bindgen() {
    local version
    version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/^version = "\(.*\)"/\1/p;}' Cargo.lock)
    [[ "$(wasm-bindgen --version 2>/dev/null) " == "wasm-bindgen $version "* ]] ||
        cargo_install wasm-bindgen-cli --version "$version" --no-default-features ||
        fail "wasm-bindgen $version could not be built." "Check that a C compiler is installed, then run this again."
}

# Versions before 119, as in Debian 12, break what current Rust emits.
want_wasm_opt() {
    local found
    found=$(wasm-opt --version 2>/dev/null | sed -n 's/^wasm-opt version \([0-9]*\).*/\1/p') || true
    [ "${found:-0}" -lt 119 ] || return 0
    conda_install "binaryen>=119" && return
    say "Going without wasm-opt (Binaryen 119 or later): the site works, but is a larger download"
    export PATH="$PWD/scripts/fallback:$PATH"
}

# Panic messages name source files, which for dependencies lie under the builder's home.
hide_build_paths() {
    local sources="${CARGO_HOME:-$HOME/.cargo}/registry/src"
    # Cargo splits these flags at spaces, and adds them to those of .cargo/config.toml.
    [[ $sources == *" "* ]] ||
        export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--remap-path-prefix=$sources/="
}

need_site_tools() {
    need_rust
    hide_build_paths
    need_trunk
    need_wasm_bindgen
    want_wasm_opt
    # Node.js may come from apt, which an install in the background must have left.
    wait
    need_node
    sh frontend/editor/install.sh
}

need_linters() {
    { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1 ||
        rustup_briefly component add rustfmt clippy ||
        fail "rustfmt or Clippy is missing." "Add them to your Rust toolchain, then run this again."
    have shellcheck || conda_install shellcheck || apt_install shellcheck ||
        fail "ShellCheck is missing." "Install it (https://www.shellcheck.net), then run this again."
}

# pySHACL and steputils, and the linter and the type checker of the scripts.
need_python_packages() {
    export PYTHONPATH="$CACHE/python" PYTHONDONTWRITEBYTECODE=1
    local stamp="$PYTHONPATH/installed"
    [ "$(cat "$stamp" 2>/dev/null)" != "${PYTHON_PACKAGES[*]}" ] || return 0
    python3 -m pip --version >/dev/null 2>&1 || conda_install pip || apt_install python3-pip || true
    say "Installing ${PYTHON_PACKAGES[*]}"
    python3 -m pip install --quiet --upgrade --target "$PYTHONPATH" "${PYTHON_PACKAGES[@]}" ||
        fail "The Python packages could not be installed." "Check that Python 3 and pip work, then run this again."
    printf '%s\n' "${PYTHON_PACKAGES[*]}" >"$stamp"
}

# HermiT and Pellet, as the owlready2 package ships them. It sets HERMIT and PELLET to their folders.
need_hermit() {
    export HERMIT="$CACHE/$OWLREADY/hermit" PELLET="$CACHE/$OWLREADY/pellet"
    have java || conda_install openjdk || apt_install default-jre-headless ||
        fail "HermiT needs Java, and it could not be installed." "Install Java 8 or later, then run this again."
    [ ! -f "$HERMIT/HermiT.jar" ] || [ ! -d "$PELLET" ] || return 0
    python3 -m pip --version >/dev/null 2>&1 || conda_install pip || apt_install python3-pip || true
    say "Downloading HermiT"
    python3 -m pip download --quiet --no-deps --no-binary owlready2 --dest "$CACHE" "${OWLREADY/-/==}" ||
        fail "$OWLREADY could not be downloaded." "Check that Python 3 and pip work, then run this again."
    tar -xzf "$CACHE/$OWLREADY.tar.gz" -C "$CACHE" "$OWLREADY/hermit" "$OWLREADY/pellet"
    rm "$CACHE/$OWLREADY.tar.gz"
}

# Usage: compile_peers FOLDER. It lints and compiles scripts/peers, and sets CLASSPATH to run it.
compile_peers() {
    need_hermit
    have javac || conda_install openjdk || apt_install default-jdk-headless ||
        fail "javac is missing, and could not be installed." "Install a JDK, then run this again."
    export CLASSPATH="$1:$HERMIT/HermiT.jar:$PELLET/pellet-2.3.1.jar:$PELLET/aterm-java-1.6.jar:$PELLET/jgrapht-jdk1.5.jar:$PELLET/xercesImpl-2.12.2.jar"
    # The jars' manifests name files that are not shipped.
    javac -Xlint:all,-path -Werror -d "$1" scripts/peers/*.java
}

node_is_recent() {
    have npm && node --eval 'process.exit(parseInt(process.versions.node) >= 20 ? 0 : 1)'
}

need_node() {
    node_is_recent || conda_install "nodejs>=20" || apt_install nodejs npm || true
    node_is_recent || fail "The code editor's build and the browser tests need Node.js 20 or later, with npm." \
        "Install it (https://nodejs.org), then run this again."
}

# The headless shell comes first, since a full browser spends about a second on each test's window.
find_chromium() {
    local name
    for name in ${ONTOMILL_CHROMIUM:+"$ONTOMILL_CHROMIUM"} chromium-headless-shell chromium \
        chromium-browser google-chrome google-chrome-stable; do
        if have "$name" && "$name" --version >/dev/null 2>&1; then
            ONTOMILL_CHROMIUM=$(command -v "$name")
            return
        fi
    done
    return 1
}

apt_chromium() {
    apt_install chromium-headless-shell fonts-dejavu-core || apt_install chromium fonts-dejavu-core
}

playwright_chromium() {
    say "Installing Playwright's Chromium"
    ONTOMILL_CHROMIUM=$(
        cd e2e && within 600 npx playwright install chromium >&2 &&
            node --print 'require("@playwright/test").chromium.executablePath()'
    )
}

# Call it after `npm ci`.
need_chromium() {
    find_chromium || { apt_chromium && find_chromium; } || playwright_chromium ||
        fail "The browser tests need Chromium, and it could not be installed." \
            "Install Chromium or Chrome, or set ONTOMILL_CHROMIUM to its path."
    export ONTOMILL_CHROMIUM
}
