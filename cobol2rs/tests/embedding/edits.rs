//! Edits that a maintainer would make to `cobol/stock.cob`'s Rust. Each is exact, or does not compile and says why.

use std::fs;
use std::path::PathBuf;

use crate::{cargo, fresh_folder, succeeded, translate, write_manifest};

/// Text that occurs once in the module, and what replaces it.
type Edit = (&'static str, &'static str);

const WRITE_TOTALS: Edit = ("self.audit.write(&self.audit_line)", "self.audit.write(&self.totals)");

/// The translated crate, with the edits made.
fn edited(name: &str, edits: &[Edit]) -> PathBuf {
    let folder = fresh_folder(name);
    translate("stock", &folder);
    write_manifest(&folder, name, "[lib]\nname = \"stock\"\n");
    let path = folder.join("src/stock.rs");
    let mut text = fs::read_to_string(&path).unwrap();
    for (old, new) in edits {
        assert_eq!(text.matches(old).count(), 1, "`{old}` in:\n{text}");
        text = text.replace(old, new);
    }
    fs::write(path, text).unwrap();
    folder
}

#[track_caller]
fn check_refused(name: &str, verb: &str, cases: &[(Edit, &[&str])]) {
    let output = cargo(verb, &edited(name, &Vec::from_iter(cases.iter().map(|case| case.0))));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success());
    for (edit, phrases) in cases {
        let explains = |error: &str| phrases.iter().all(|phrase| error.contains(phrase));
        assert!(errors.split("\nerror").any(explains), "{edit:?}:\n{errors}");
    }
}

#[test]
fn wider_pictures_new_fields_and_a_new_call_are_exact() {
    let edits = [
        // Wider PICTUREs in a native record, one of them beyond 64 bits.
        (r#"on_hand: pic!("999")"#, r#"on_hand: pic!("9(5)")"#),
        (r#"worth: pic!("9(9)")"#, r#"worth: pic!("9(20)")"#),
        // A call between two statements.
        ("self.receive_one();", "self.receive_one(); self.receive_one();"),
        // A field before a redefined item, and a redefinition that still fits.
        ("#[value(1234)]", r#"#[value("-")] pub dash: pic!("X"), #[value(1234)]"#),
        (r#"shelf_text: pic!("X(3)")"#, r#"shelf_text: pic!("X(4)")"#),
        // Fields before a table of variable length, and before a key.
        ("#[depending]", r#"#[value("+")] pub sign: pic!("X"), #[depending]"#),
        ("pub part_no:", r#"pub region: pic!("X(3)"), pub part_no:"#),
    ];
    let [output, _] = succeeded(cargo("run", &edited("exact", &edits)));
    assert_eq!(output, "01001 00000001001999998998\nSECOND\nA1-9876L\n#+xy|\n   01BOLT\n");
}

#[test]
fn a_record_that_is_no_longer_native_is_written_as_cobol_would() {
    let folder = edited("mended", &[WRITE_TOTALS, ("#[record(native)]", "#[record]")]);
    let [output, _] = succeeded(cargo("run", &folder));
    assert_eq!(output, "000 999999999\nSECOND\nA19874L\n#xy|\n01BOLT\n");
    assert_eq!(fs::read_to_string(folder.join("audit.txt")).unwrap(), "0009999999992\n");
}

/// These come from `const` blocks, which `cargo check` does not evaluate.
#[test]
fn building_refuses_edits_that_would_lose_data() {
    check_refused(
        "unbuildable",
        "build",
        &[
            ((r#"grade: pic!("9")"#, r#"grade: pic!("9V9")"#), &["has decimal places", "self.totals.grade.integer()"]),
            (WRITE_TOTALS, &["remove `native`", "self.audit.write(&self.totals)"]),
        ],
    );
}

#[test]
fn checking_refuses_edits_that_need_other_bytes() {
    check_refused(
        "uncheckable",
        "check",
        &[
            (
                (r#"Table<pic!("X"), 5>,"#, r#"Table<pic!("X"), 5>, pub spare: Table<pic!("X"), 9>,"#),
                &["`bin` varies in length, so it must be last: put `spare` before it"],
            ),
            (("self.audit_line.set(&self.label_line)", "self.audit_line.set(&self.totals)"), &["remove `native`"]),
        ],
    );
}

/// On its own, since rustc stops at this before it comes to the others.
#[test]
fn a_redefinition_cannot_outgrow_its_item() {
    let edit = (r#"shelf_text: pic!("X(3)")"#, r#"shelf_text: pic!("X(5)")"#);
    check_refused("outgrown", "build", &[(edit, &["`shelf_text` is larger than what it redefines"])]);
}
