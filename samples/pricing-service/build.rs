//! Translates the COBOL into the module `pricing`.

fn main() -> Result<(), cobol2rs::BuildError> {
    cobol2rs::Build::new().source("cobol/pricing.cob").set("deadline", "yes").translate("pricing")
}
