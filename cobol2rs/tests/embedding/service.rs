//! One crate that embeds two translated crates and two modules from `Build`. Its own tests are `host/service.rs`.

use std::fs;

use crate::{cargo, fixture, fresh_folder, succeeded, translate, write_manifest};

/// It has so many items that its records get a module of their own.
fn large_program() -> String {
    let items: String = (1..=200).map(|number| format!("05 ITEM-{number} PIC 999 VALUE {number}.\n")).collect();
    format!(
        "IDENTIFICATION DIVISION. PROGRAM-ID. LARGE.\nDATA DIVISION. WORKING-STORAGE SECTION.\n01 ITEMS.\n{items}\
         PROCEDURE DIVISION.\nADD ITEM-200 TO ITEM-1.\n"
    )
}

#[test]
fn a_service_embeds_several_translations_without_warnings() {
    let folder = fresh_folder("service");
    let host = folder.join("host");
    translate("ledger", &folder.join("ledger"));
    translate("greeter", &folder.join("greeter"));
    let build = cobol2rs::Build::new().source(fixture("cobol/outer.cob")).source(fixture("cobol/ledger.cob"));
    build.out_dir(host.join("src")).translate("outer").unwrap();
    fs::write(folder.join("large.cob"), large_program()).unwrap();
    let build = cobol2rs::Build::new().source(folder.join("large.cob")).format("free");
    build.out_dir(host.join("src")).translate("large").unwrap();
    fs::copy(fixture("host/service.rs"), host.join("src/main.rs")).unwrap();
    let dependencies = r#"
        greeter = { path = "../greeter" }
        ledger = { path = "../ledger", features = ["serde"] }
        serde_json = "1"
    "#;
    write_manifest(&host, "host", dependencies);
    let [report, warnings] = succeeded(cargo("test", &host));
    assert!(report.contains("ok. 10 passed"), "{report}");
    assert_eq!(warnings, "");
}
