//! Each misuse of the macros fails to compile, with the error on the user's own token.
//! `TRYBUILD=overwrite` refreshes the messages.

#[test]
fn the_macros_explain_misuse() {
    trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
}

#[test]
#[ignore = "the wording depends on the toolchain, so only CI checks it"]
fn the_compiler_catches_the_rest() {
    let cases = trybuild::TestCases::new();
    // A passing case makes trybuild build instead of check, and sizes are only compared in a build.
    cases.pass("tests/misuse/mended/*.rs");
    cases.compile_fail("tests/misuse/worded_by_rustc/*.rs");
}
