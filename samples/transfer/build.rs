//! Translates the COBOL into the module `transfer`.

fn main() -> Result<(), cobol2rs::BuildError> {
    cobol2rs::Build::new().source("cobol/transfer.cob").translate("transfer")
}
