//! Files in a run unit that has changed its folder.

use cobol_rt::file::{File, MemoryFiles, Mode};
use cobol_rt::{Run, by_content, library};

use crate::stores::{fill, indexed, listing, opened, unit};
use crate::support::check;

fn within(mut run: Run, folder: &str) -> Run {
    library::cbl_change_dir(&mut run, &mut [by_content(folder)]).unwrap();
    assert!(run.return_code == 0);
    run
}

#[test]
fn files_are_still_shared() {
    let memory = MemoryFiles::new();
    let mut runs = [(); 2].map(|()| within(unit(&memory), "/data"));
    fill(&mut runs[0], &indexed(), "a");
    let [ours, theirs] = runs.each_mut().map(|run| opened(run, indexed(), Mode::InputOutput, "a"));
    check(ours.write(b"3cy0"), "00");
    assert_eq!(listing(&theirs), "1ax0 2bx0 3cy0");
}

#[cfg(unix)]
#[test]
fn a_private_file_is_still_private() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let mut run = within(Run::new(), folder.path().to_str().unwrap());
    let file = File::sequential("SECRET", 1).with_attribute("SECURITYTYPE", "PRIVATE");
    opened(&mut run, file, Mode::Output, "");
    run.finish().unwrap();
    assert_eq!(folder.path().join("SECRET").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(unix)]
#[test]
fn a_command_has_the_folder_and_the_variables_of_its_run_unit() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("note"), "here\n").unwrap();
    let mut run = within(Run::new(), folder.path().to_str().unwrap());
    run.set_environment("ONLY_IN_THIS_RUN", "mine");
    for (command, line) in [("<cat note", "00 here"), ("<printenv ONLY_IN_THIS_RUN", "00 mine")] {
        let file = opened(&mut run, File::line_sequential("PIPE", 4).with_protocols(), Mode::Input, command);
        crate::support::check_reads(&file, &[line]);
        check(file.close(), "00");
    }
}
