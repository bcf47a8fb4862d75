use std::fs;
use std::process::Command;

use crate::{Desk, GREET, expect, kept_folder};

#[test]
fn a_moved_crate_builds_from_its_lock_file_without_warnings() {
    let desk = Desk::new();
    desk.expect("translate greet.cob -o new/out", 0, "");
    fs::rename(desk.path("new/out"), desk.path("moved")).unwrap();
    let cargo = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).current_dir(desk.path("moved")).env("CARGO_TARGET_DIR", kept_folder("moved"));
        command
    };
    let output = expect(&mut cargo(&["check", "--quiet", "--locked"]), 0, "");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let output = expect(&mut cargo(&["check", "--quiet", "--locked", "--features", "serde"]), 0, "");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    expect(&mut cargo(&["fmt", "--check"]), 0, "");
}

#[test]
fn edits_are_overwritten_only_by_force() {
    let desk = Desk::new();
    desk.expect("translate greet.cob -o out", 0, "");
    desk.write("out/target/debug/greet", "");
    desk.write("greet.cob", &GREET.replace("MOVE 7", "MOVE 8"));
    desk.expect("translate greet.cob -o out", 0, "");

    let translated = desk.read("out/src/lib.rs");
    desk.write("out/src/lib.rs", "// Mine");
    desk.write("out/notes.txt", "Mine too");
    desk.expect("translate greet.cob -o out", 2, "notes.txt, src/lib.rs");
    assert_eq!(desk.read("out/src/lib.rs"), "// Mine");
    desk.expect("translate greet.cob -o out --force", 0, "");
    assert_eq!([desk.read("out/src/lib.rs"), desk.read("out/notes.txt")], [translated, "Mine too".into()]);
}

#[test]
fn a_failed_write_is_undone() {
    let desk = Desk::new();
    desk.write("out/Cargo.toml", "Mine");
    desk.write("out/src/main.rs/in-the-way", "");
    desk.expect("translate greet.cob -o out --force", 2, "cannot write");
    assert_eq!(desk.read("out/Cargo.toml"), "Mine");
    let files =
        walkdir::WalkDir::new(desk.path("out")).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    assert_eq!(files.count(), 2);
}

#[test]
fn a_file_is_not_taken_for_the_folder() {
    let desk = Desk::new();
    desk.expect("translate greet.cob -o greet.cob --force", 2, "greet.cob");
    assert_eq!(desk.read("greet.cob"), GREET);
}

#[test]
fn the_runtime_can_be_shared() {
    let desk = Desk::new();
    desk.expect("translate greet.cob -o first", 0, "");
    desk.expect("translate greet.cob -o second --runtime first/runtime", 0, "");
    assert!(desk.read("second/Cargo.toml").contains(r#"path = "../first/runtime/cobol-rt""#));
    assert!(!desk.path("second/runtime").exists());
    desk.expect("translate greet.cob -o third --runtime file:///srv/cobol2rs", 0, "");
    assert!(desk.read("third/Cargo.toml").contains(r#"git = "file:///srv/cobol2rs""#));
    desk.expect("translate greet.cob -o fourth --runtime second", 2, "holds no cobol-rt crate");
}

#[test]
fn a_missing_rustfmt_is_only_a_note() {
    let desk = Desk::new();
    expect(
        desk.command("translate greet.cob -o out").env("PATH", desk.path("empty")),
        0,
        "note: rustfmt was not found",
    );
    assert!(desk.path("out/src/lib.rs").exists());
}
