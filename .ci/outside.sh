# The stages that use ncsp as a stranger does: from a crate outside the repository, with no flags.

# consumer SOURCE: writes that crate, with ncsp taken from SOURCE, and enters it.
consumer() {
    cd "$(mktemp -d -p "$scratch")"
    mkdir src
    cp "$root/.ci/consumer.rs" src/main.rs
    awk '/^```rust/ { inside = 1; next } inside && /^```/ { exit } inside' \
        "$root/README.md" >src/readme.rs
    cat >Cargo.toml <<END
[package]
name = "consumer"
edition = "2024"

[dependencies]
ncsp = { $1 }

[target.'cfg(target_arch = "aarch64")'.dependencies]
inari = { version = "2", default-features = false }

[profile.release]
lto = "fat"
END
}

stage_outside() (
    export CARGO_TARGET_DIR=$scratch/target
    consumer "git = \"file://$root\""
    cargo run
    # With optimised dependencies, a debug build interprets its models, and compiles no kernel.
    kernels() { nm "$CARGO_TARGET_DIR/debug/consumer" | grep -c 'kernel..compile..Run' || true; }
    (($(kernels) > 0))
    cargo run --config profile.dev.package.ncsp-core.opt-level=1
    (($(kernels) == 0))
    # Under another name.
    sed -i 's/^ncsp = {/renamed = { package = "ncsp",/' Cargo.toml
    sed -i 's/\bncsp::/renamed::/g' src/*.rs
    cargo run

    cargo install --debug --root "$scratch/installed" --git "file://$root" ncsp-cli
    "$scratch/installed/bin/ncsp" solve "$root/examples/models/reactor.rp"

    # The archives are verified below, by building from them.
    cargo package --workspace --exclude ncsp-released --exclude ncsp-experiments --no-verify --allow-dirty \
        --manifest-path "$root/Cargo.toml"
    # The unpacked crates stand in for the registry's.
    mkdir "$scratch/registry"
    local scratch=$scratch/registry
    mkdir "$scratch/.cargo"
    for archive in "$CARGO_TARGET_DIR"/package/*.crate; do
        local name=${archive##*/}
        name=${name%-*}
        tar -xzf "$archive" --one-top-level="$scratch/$name" --strip-components=1
        for file in README.md LICENSE-MIT LICENSE-APACHE; do
            cmp "$scratch/$name/$file" "$root/$([[ $name == ncsp ]] || echo "$name")/$file"
        done
        echo "patch.crates-io.$name.path = \"$name\"" >>"$scratch/.cargo/config.toml"
    done
    consumer 'version = "*"'
    cargo run --release
    # A processor with no AVX2 interprets the models.
    if [[ $(uname -m) == x86_64 ]]; then
        qemu-x86_64 -cpu Nehalem "$CARGO_TARGET_DIR/release/consumer"
    fi

    # As on docs.rs.
    export DOCS_RS=1 RUSTDOCFLAGS="-D warnings"
    cargo doc --no-deps --all-features --manifest-path "$scratch/ncsp/Cargo.toml"
)
