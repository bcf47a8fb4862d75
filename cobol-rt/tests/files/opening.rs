//! Names, absent files, sharing and messages.

use std::path::PathBuf;

use cobol_rt::file::{File, FileError, Key, MemoryFiles, Mode, Sort, SortKey};

use crate::support::{Run, check, check_reads};

#[test]
fn handles_can_be_sent_and_errors_are_small() {
    fn sendable<T: Send>() {}
    sendable::<(File, FileError, Sort, SortKey, MemoryFiles)>();
    assert_eq!(size_of::<FileError>(), size_of::<usize>());
}

#[test]
fn names_are_looked_up_in_the_environment() {
    let path = |mut run: Run, name: &str| {
        check(File::sequential("F", 1).open(&mut run, Mode::Output, name), "00");
        run.memory.paths().iter().map(|path| path.display().to_string()).collect::<String>()
    };
    assert_eq!(path(Run::new(), "x.dat   "), "x.dat");
    assert_eq!(path(Run::new().with("x", "c"), "$x"), "c");
    assert_eq!(path(Run::new().with("x", "c").with("dd_x", "b"), "x"), "b");
    assert_eq!(path(Run::new().with("dd_x", "b").with("DD_x", "a"), "x"), "a");
    assert_eq!(path(Run::new().with("DD_x_dat", "a"), "x.dat"), "a");
    assert_eq!(path(Run::new().with("DD_x", "a"), "x/y"), "a/y");
    assert_eq!(path(Run::new().with("_", "shell"), "./y"), "y");
    assert_eq!(path(Run::new().with("DD_x", "a").with("COB_FILE_PATH", "data"), "x"), "data/a");
    assert_eq!(path(Run::new().with("COB_FILE_PATH", "data"), "/x"), "/x");
    check(File::sequential("F", 1).open(&mut Run::new(), Mode::Output, "    "), "31");
}

#[test]
fn only_an_optional_file_may_be_absent() {
    for file in [File::sequential("F", 4), File::relative("F", 4), File::indexed("F", 4).key(Key::new(0..1))] {
        let mut run = Run::new();
        for mode in [Mode::Input, Mode::InputOutput, Mode::Extend] {
            check(file.open(&mut run, mode, "a"), "35");
            assert_eq!((file.mode(), file.is_open()), (Some(mode), false));
        }
        let file = file.optional();
        check(file.open(&mut run, Mode::Input, "a"), "05");
        check_reads(&file, &["10 ....", "46 ...."]);
        check(file.close(), "00");
        assert_eq!((file.mode(), run.memory.paths()), (None, vec![]));
        for mode in [Mode::InputOutput, Mode::Extend] {
            check(file.open(&mut run, mode, "a"), "05");
            check(file.remove(&mut run, "a"), "41");
            check(file.close(), "00");
            assert_eq!(run.memory.paths(), [PathBuf::from("a")]);
            check(file.remove(&mut run, "a"), "00");
        }
        check(file.remove(&mut run, "a"), "35");
    }
}

#[test]
fn in_cobol74_optional_is_for_sequential_input() {
    let file = File::sequential("F", 4).optional().cobol74();
    let error = file.open(&mut Run::new(), Mode::Extend, "a").unwrap_err();
    assert!(error.to_string().starts_with("file F (a): status 30, the file does not exist"));
    Run::new().open(&file, Mode::Input);
    check_reads(&file, &["10 ...."]);
}

#[test]
fn the_disk_gives_statuses_and_causes() {
    let folder = tempfile::tempdir().unwrap();
    let mut run = Run::on_disk(folder.path());
    std::fs::create_dir(folder.path().join("folder")).unwrap();
    for file in [File::sequential("F", 4), File::indexed("F", 4).key(Key::new(0..1))] {
        check(file.open(&mut run, Mode::Input, "folder"), "37");
        check(file.open(&mut run, Mode::Output, "folder"), "37");
        check(file.open(&mut run, Mode::Output, "none/a"), "30");
        let error = file.open(&mut run, Mode::Input, "a").unwrap_err().to_string();
        let start = format!("file F ({}): status 35, the file does not exist: ", folder.path().join("a").display());
        assert!(error.starts_with(&start), "{error}");
    }
}

#[test]
fn a_second_description_sees_what_the_first_writes() {
    let folder = tempfile::tempdir().unwrap();
    for mut run in [Run::new(), Run::on_disk(folder.path())] {
        for described in [File::sequential, File::relative] {
            let (writer, reader) = (described("W", 4), described("R", 4));
            run.open(&writer, Mode::Output);
            check(writer.write(b"abcd"), "00");
            check(reader.open(&mut run, Mode::Input, "./a"), "00");
            check_reads(&reader, &["00 abcd"]);
            check(writer.write(b"efgh"), "00");
            check_reads(&reader, &["00 efgh", "10 ...."]);
            check(writer.close().and(reader.close()), "00");
        }
    }
}

#[test]
fn other_runs_may_share_only_reading() {
    let (folder, memory) = (tempfile::tempdir().unwrap(), MemoryFiles::new());
    let runs: [&dyn Fn() -> Run; 2] = [&|| Run::on_disk(folder.path()), &|| Run::over(memory.clone())];
    let files = [|| File::sequential("F", 4), || File::indexed("F", 4).key(Key::new(0..1))];
    for (run, file) in runs.iter().flat_map(|run| files.map(|file| (run, file))) {
        let (first, second) = (file(), file());
        run().open(&first, Mode::Output);
        check(first.write(b"abcd"), "00");
        check(second.open(&mut run(), Mode::Input, "a"), "61");
        check(first.close(), "00");
        run().open(&first, Mode::Input);
        check(second.open(&mut run(), Mode::Output, "a"), "61");
        run().open(&second, Mode::Input);
        check_reads(&second, &["00 abcd"]);
    }
}

#[test]
fn dropping_the_last_handle_closes_the_file() {
    for described in [|| File::sequential("F", 4), || File::indexed("F", 4).key(Key::new(0..1))] {
        let (memory, file) = (MemoryFiles::new(), described());
        Run::over(memory.clone()).open(&file, Mode::Output);
        let clone = file.clone();
        drop(file);
        check(clone.write(b"abcd"), "00");
        drop(clone);
        let file = described();
        Run::over(memory).open(&file, Mode::Input);
        check_reads(&file, &["00 abcd"]);
    }
}
