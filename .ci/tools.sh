# Installs the emulator and the cross toolchain, while the first stages run.

emulator=$root/target/qemu
PATH=$PATH:$emulator/usr/bin

install_tools() {
    local wanted=(binutils) missing=()
    for target in thumbv7em-none-eabihf wasm32-unknown-unknown aarch64-unknown-linux-gnu; do
        if [[ ! -d $(rustc --print target-libdir --target $target) ]]; then
            wanted+=(rustc-web cargo-web rust-web-src rust-web-clippy)
            break
        fi
    done
    for package in "${wanted[@]}"; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package") == installed ]] || missing+=("$package")
    done
    qemu-system-arm --version && ((!${#missing[@]})) && return
    apt-get update -qq
    if ! qemu-system-arm --version; then
        # The package conflicts with other releases of QEMU's tools, so it is only unpacked.
        (cd "$scratch" && apt-get download qemu-system-arm)
        mkdir -p "$emulator"
        dpkg-deb --extract "$scratch"/qemu-system-arm_*.deb "$emulator"
        mapfile -t -O ${#missing[@]} missing < \
            <(apt-cache depends qemu-system-arm | awk '/Depends: z?lib/ { print $2 }')
    fi
    # The toolchain conflicts with Debian's own rustc. Fail rather than remove it.
    DEBIAN_FRONTEND=noninteractive apt-get install -y --no-remove --no-install-recommends \
        -o DPkg::Lock::Timeout=120 "${missing[@]}"
}

start_installing_tools() {
    install_tools >"$scratch/install.log" 2>&1 &
    installer=$!
}

await_tools() {
    if [[ -n $installer ]] && ! wait "$installer"; then
        cat "$scratch/install.log" >&2
        return 1
    fi
    installer=
}
