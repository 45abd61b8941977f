# The stages that run ncsp on other processors, under emulation.

# A model in WebAssembly, under Node, must give the boxes of the host's portable back end.
stage_wasm() (
    consumer "path = \"$root\""
    cp "$root/.ci/wasm.rs" src/main.rs
    cp "$root/Cargo.lock" .
    export CARGO_TARGET_DIR=$root/target/cross
    cargo run >host.txt
    "$root/.ci/cross-cargo" wasm32-unknown-unknown std,panic_abort build
    node "$root/.ci/wasm.mjs" "$CARGO_TARGET_DIR/wasm32-unknown-unknown/debug/consumer.wasm" >wasm.txt
    [[ -s host.txt ]]
    diff host.txt wasm.txt
    echo "$(wc -l <wasm.txt) boxes agree"
)

# instructions PROGRAM [ARGUMENT…]: counts those that an AArch64 program runs.
instructions() {
    # The first variable is for QEMU before 8.1.
    QEMU_SINGLESTEP=1 QEMU_ONE_INSN_PER_TB=1 \
        qemu-aarch64 -d exec,nochain "$@" 2>&1 | grep -c ^Trace
}

# The instructions of one sweep per box: the difference between 96 boxes and 32, over 64.
per_box() {
    local few many
    few=$(instructions "$1" --untimed "$2" "$3" 32) || return
    many=$(instructions "$1" --untimed "$2" "$3" 96) || return
    echo $(((many - few) / 64))
}

# The arithmetic's suite, the shared cases and a stranger's program, and what NEON saves.
stage_aarch64() (
    local target=aarch64-unknown-linux-gnu
    local arm=("$root/.ci/cross-cargo" "$target" std)
    export CARGO_TARGET_DIR=$root/target/cross QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
    # One standard library serves all builds. Only what is counted is fully optimised.
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=1

    "${arm[@]}" test --release -p ncsp-core --lib -- interval:: kernel:: \
        --include-ignored --show-output | tee "$scratch/suite.txt"
    grep -q '^NEON: [1-9]' "$scratch/suite.txt"

    consumer "path = \"$root\", features = [\"load\"]"
    sed -i '/^lto/d; /^ncsp =/a fastrand = "2"\ntoml = "1"' Cargo.toml
    cat >>Cargo.toml <<END
package.consumer.opt-level = 3
package.ncsp-core.opt-level = 3
package.ncsp-lang.opt-level = 0
package.syn.opt-level = 0
END
    mkdir src/bin tests
    cp "$root/Cargo.lock" .
    cp "$root/benches/sweep.rs" src/bin
    cp -r "$root/tests/shared.rs" "$root/tests/soundness" tests
    rm tests/soundness/main.rs
    "${arm[@]}" test --release --test shared -- --ignored --skip the_macro --skip regions | tee "$scratch/cases.txt"
    grep -q 'ok. [1-9]' "$scratch/cases.txt"

    # Cargo has built the programs for that test.
    local programs=$CARGO_TARGET_DIR/$target/release neon portable
    qemu-aarch64 "$programs/consumer"
    for system in spheres bilinear; do
        neon=$(per_box "$programs/sweep" $system NEON)
        portable=$(per_box "$programs/sweep" $system portable)
        echo "$system, emulated instructions per box: NEON $neon, portable $portable"
        # A guard against a kernel that falls back to scalar code. docs/performance.md has the figures.
        ((10 * portable >= 17 * neon))
    done
)
