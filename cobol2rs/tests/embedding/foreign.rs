//! A program and a function that are not among the sources, written in Rust where the translation leaves room.

use std::fs;

use crate::{cargo, fresh_folder, succeeded, translate, write_manifest};

#[test]
fn what_is_missing_is_found_once_it_is_written() {
    let folder = fresh_folder("billing");
    translate("billing", &folder);
    write_manifest(&folder, "billing", "");
    assert_eq!(succeeded(cargo("run", &folder)), ["not written\n", ""]);

    let write = |module: &str, name: &str, body: &str| {
        let path = folder.join(format!("src/{module}.rs"));
        let unwritten = format!("Err(Stop::fault(\"{name} has not been written\"))");
        let text = fs::read_to_string(&path).unwrap();
        fs::write(path, text.replace(", missing)", ")").replace(&unwritten, body)).unwrap();
    };
    write("foreign", "add_tax", "_bill.tax.set(_bill.net * *_rate); _run.return_code.set(7); Ok(())");
    write("rounded_up", "ROUNDED-UP", "{ _whole.set_rounded_by(Rounding::TowardGreater, *_exact); Ok(()) }");
    assert_eq!(succeeded(cargo("run", &folder))[0], "002.62 7 003\n");
}
