use std::fs::File;
use std::process::Command;
use std::thread;

use cobol2rs::project::{self, BuildOptions, Error};
use cobol2rs::translation::{RustFile, Translation};

use crate::{Desk, GREET, expect, kept_folder};

fn translation(main: &str) -> Translation {
    let files = vec![RustFile { path: "src/main.rs".into(), text: main.into() }];
    Translation { name: "src".into(), files, features: [].into(), notes: Vec::new() }
}

fn options() -> BuildOptions {
    BuildOptions { cache: Some(kept_folder("cache")), ..BuildOptions::default() }
}

#[test]
fn run_passes_on_input_arguments_and_status() {
    let desk = Desk::new();
    desk.write("input", "Hello\n");
    let output = expect(desk.command("run greet.cob -- Ada").stdin(File::open(desk.path("input")).unwrap()), 7, "");
    assert_eq!(output.stdout, b"Hello Ada\n");
}

#[test]
fn build_leaves_an_executable() {
    let desk = Desk::new();
    desk.write("input", "Hello\n");
    desk.write("bin/greet", "an older build");
    desk.expect("build greet.cob -o bin/greet", 0, "");
    let input = File::open(desk.path("input")).unwrap();
    assert_eq!(expect(Command::new(desk.path("bin/greet")).arg("Bea").stdin(input), 7, "").stdout, b"Hello Bea\n");
}

#[test]
fn build_never_overwrites_a_source() {
    let desk = Desk::new();
    desk.write("greet", GREET);
    desk.expect("build greet -o ./greet", 2, "which is a COBOL source");
    desk.expect("build greet -o greet.cob", 2, "which is a COBOL source");
    desk.expect("build greet -o .", 2, "not an ordinary file");
    assert_eq!([desk.read("greet"), desk.read("greet.cob")], [GREET; 2]);
}

#[test]
fn a_missing_cargo_is_explained() {
    let desk = Desk::new();
    expect(desk.command("build greet.cob -o greet").env("PATH", desk.path("empty")), 2, "cannot find `cargo`");
}

#[test]
fn builds_at_once_each_get_their_own_program_and_leave_nothing() {
    thread::scope(|scope| {
        for number in 0..3 {
            scope.spawn(move || {
                let main = format!(r#"fn main() {{ print!("{number} {{}}", env!("CARGO_PKG_NAME")) }}"#);
                let executable = project::build(&translation(&main), &options()).unwrap();
                let printed = String::from_utf8(Command::new(executable.path()).output().unwrap().stdout).unwrap();
                let package = printed.strip_prefix(&format!("{number} ")).unwrap();
                let mut cached = walkdir::WalkDir::new(kept_folder("cache")).into_iter().flatten();
                assert!(cached.all(|entry| !entry.file_name().to_string_lossy().contains(package)));
            });
        }
    });
}

#[test]
fn rust_that_does_not_compile_is_an_internal_fault() {
    let error = project::build(&translation("fn main() { missing() }"), &options()).unwrap_err();
    assert!(matches!(&error, Error::Rustc(output) if output.contains("cannot find function `missing`")), "{error}");
}

#[test]
fn a_card_is_punched_even_if_its_exception_phrase_does_nothing() {
    let desk = Desk::empty();
    desk.write("punch.cob", &crate::program("PUNCH", "", "DISPLAY 'CARD' UPON SYSPUNCH ON EXCEPTION CONTINUE."));
    expect(desk.command("run punch.cob").env("COB_DISPLAY_PUNCH_FILE", "cards.txt"), 0, "");
    assert_eq!(desk.read("cards.txt").trim_end(), "CARD");
}
