//! Range-only localisation with no heap. It prints the same lines on a Cortex-M4 and on the host.
#![cfg_attr(target_os = "none", no_std, no_main)]

mod locate;

#[cfg(not(target_os = "none"))]
fn main() -> Result<(), ncsp::Error> {
    locate::run(|line| println!("{line}"))
}

#[cfg(target_os = "none")]
#[cortex_m_rt::entry]
fn main() -> ! {
    use semihosting::{eprintln, println, process::exit};

    if let Err(error) = locate::run(|line| println!("{line}")) {
        eprintln!("error: {error}");
        exit(1);
    }
    // The stack was painted at reset, so the paint that is left was never reached.
    let spare = cortex_m_stack::stack_painted();
    assert!(spare > 0, "the stack overflowed");
    eprintln!("peak stack: {} bytes", cortex_m_stack::stack_size() - spare);
    exit(0)
}

/// Ignoring the message lets the linker drop every panic's text, place and formatting.
#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    semihosting::process::exit(101)
}
