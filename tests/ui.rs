//! Each diagnostic of the macro as rustc shows it. `TRYBUILD=overwrite` renews the expected output.

#[test]
fn diagnostics() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
