//! One crate that embeds two translated crates and a module from `Build`. Its own tests are `host/service.rs`.

use std::fs;

use crate::{cargo, fixture, fresh_folder, succeeded, translate, write_manifest};

#[test]
fn a_service_embeds_three_translations_without_warnings() {
    let folder = fresh_folder("service");
    let host = folder.join("host");
    translate("ledger", &folder.join("ledger"));
    translate("greeter", &folder.join("greeter"));
    let build = cobol2rs::Build::new().source(fixture("cobol/outer.cob")).source(fixture("cobol/ledger.cob"));
    build.out_dir(host.join("src")).translate("outer").unwrap();
    fs::copy(fixture("host/service.rs"), host.join("src/main.rs")).unwrap();
    let dependencies = r#"
        greeter = { path = "../greeter" }
        ledger = { path = "../ledger", features = ["serde"] }
        serde_json = "1"
    "#;
    write_manifest(&host, "host", dependencies);
    let [report, warnings] = succeeded(cargo("test", &host));
    assert!(report.contains("ok. 9 passed"), "{report}");
    assert_eq!(warnings, "");
}
