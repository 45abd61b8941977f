//! Names the conditions under which optional back ends and the interpreter exist, and code is
//! kept small.

use std::env;

fn main() {
    let var = |name: &str| env::var(name).unwrap_or_default();
    let feature = |name: &str| env::var_os(format!("CARGO_FEATURE_{name}")).is_some();
    let cpu = |name: &str| {
        var("CARGO_CFG_TARGET_FEATURE")
            .split(',')
            .any(|f| f == name)
    };
    let arch = var("CARGO_CFG_TARGET_ARCH");

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(has_lanes, has_neon, has_inari)");
    println!(
        "cargo::rustc-check-cfg=cfg(has_interpreter, interprets_lanes, interprets_all, is_small)"
    );
    // Detecting the CPU at run time needs `std`.
    let has_lanes = feature("STD") && arch == "x86_64";
    if has_lanes {
        println!("cargo::rustc-cfg=has_lanes");
    }
    // Lanes are read as an array, whose order is theirs only if little-endian.
    let has_neon = feature("STD")
        && arch == "aarch64"
        && cpu("neon")
        && var("CARGO_CFG_TARGET_ENDIAN") == "little";
    if has_neon {
        println!("cargo::rustc-cfg=has_neon");
    }
    // The same targets as the dependency in Cargo.toml.
    if feature("INARI") && (arch == "aarch64" || arch == "x86_64" && cpu("avx") && cpu("fma")) {
        println!("cargo::rustc-cfg=has_inari");
    }
    // The compiler takes an operation on doubles for one instruction, even where it is a call to a
    // library, and inlines far too much. A build for size has to say what stays a function.
    if !feature("STD") && matches!(&*var("OPT_LEVEL"), "s" | "z") {
        println!("cargo::rustc-cfg=is_small");
    }
    // A debug build that optimises its dependencies would still compile a model's kernels
    // unoptimised, in the user's crate. The interpreter is compiled here, and gives the same boxes.
    let interprets_all = feature("STD") && var("PROFILE") == "debug" && var("OPT_LEVEL") != "0";
    if interprets_all {
        println!("cargo::rustc-cfg=interprets_all");
    }
    let interprets_lanes = interprets_all || feature("LOAD");
    if interprets_lanes {
        println!("cargo::rustc-cfg=interprets_lanes");
    }
    if interprets_lanes || has_lanes || has_neon {
        println!("cargo::rustc-cfg=has_interpreter");
    }
}
