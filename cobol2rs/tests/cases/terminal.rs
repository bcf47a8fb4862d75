//! Screens, used through a pseudo-terminal.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use libtest_mimic::Trial;
use pty_process::Size;
use pty_process::blocking::{Command, Pty};
use rustix::termios::{LocalModes, tcgetattr};

use crate::in_workspace;
use crate::support::{Outcome, cobol2rs, executable_in, succeed};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn trials() -> Vec<Trial> {
    vec![
        Trial::test("terminal::customers_are_entered", customers_are_entered),
        Trial::test("terminal::it_is_given_back", it_is_given_back),
    ]
}

struct User {
    terminal: Arc<Pty>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    program: Child,
}

impl User {
    /// Waits until the third line has the text `prompt`.
    fn start(folder: &Path, prompt: &str) -> Self {
        // Tests in a background job ignore SIGINT, and so would the program. A handler is not inherited.
        signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, Arc::new(true.into())).unwrap();
        let (terminal, device) = pty_process::blocking::open().unwrap();
        terminal.resize(Size::new(24, 80)).unwrap();
        let command = Command::new(executable_in(folder)).current_dir(folder);
        let program = command.env_remove("LINES").env_remove("COLUMNS").env_remove("NO_COLOR").spawn(device).unwrap();
        let (terminal, (sender, output)) = (Arc::new(terminal), channel());
        let (reader, mut bytes) = (terminal.clone(), [0; 4096]);
        std::thread::spawn(move || {
            while let Ok(count @ 1..) = (&*reader).read(&mut bytes) {
                let _ = sender.send(bytes[..count].to_vec());
            }
        });
        let mut user = Self { terminal, output, screen: vt100::Parser::new(24, 80, 0), program };
        user.types("", 3, prompt);
        user
    }

    fn line(&self, line: usize) -> String {
        self.screen.screen().rows(0, 80).nth(line - 1).unwrap().trim_end().into()
    }

    /// Types, and waits until the program wants more and a line has this text.
    fn types(&mut self, keys: &str, line: usize, text: &str) {
        (&*self.terminal).write_all(keys.as_bytes()).unwrap();
        while self.line(line) != text || self.screen.screen().hide_cursor() {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.screen.process(&bytes),
                Err(_) => panic!("line {line} is not {text:?} in:\n{}", self.screen.screen().contents()),
            }
        }
    }

    /// Types what ends the program, which must leave the terminal as it found it.
    fn leaves(&mut self, keys: &str) -> ExitStatus {
        (&*self.terminal).write_all(keys.as_bytes()).unwrap();
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.screen.process(&bytes);
        }
        assert!(!self.screen.screen().alternate_screen() && !self.screen.screen().hide_cursor());
        assert!(tcgetattr(&*self.terminal).unwrap().local_modes.contains(LocalModes::ECHO | LocalModes::ICANON));
        self.program.wait().unwrap()
    }
}

impl Drop for User {
    fn drop(&mut self) {
        let _ = self.program.kill().and_then(|()| self.program.wait());
    }
}

fn customers_are_entered() -> Outcome {
    const PROMPT: &str = "  Number               _____";
    const F3: &str = "\x1BOR";
    let (scratch, sample) = (tempfile::tempdir()?, in_workspace("samples/customer-entry"));
    let folder = scratch.path();
    succeed(cobol2rs(&sample).args(["build", "customer-entry.cob", "-o"]).arg(executable_in(folder)))?;

    let mut user = User::start(folder, PROMPT);
    let title = user.screen.screen().cell(0, 2).unwrap();
    assert!(title.bold() && title.bgcolor() == vt100::Color::Idx(4));
    // An empty number is refused, and so is a letter.
    user.types("\r4x2", 3, "  Number               42___");
    user.types("\r", 9, "  New customer");
    user.types("Zoë Smyth\x1B[D\x1B[D\x1B[Di", 5, "  Name                 Zoë Smith_______________");
    // The region is left as soon as it is full.
    user.types("\tq1234.5\r", 9, "  There is no such region");
    user.types("\x1B[Bn", 6, "  Region (N, E, S, W)  N");
    assert_eq!(
        (user.line(7), user.screen.screen().cursor_position()),
        ("  Credit limit          1,234.50".into(), (6, 23))
    );
    user.types("\r", 9, "  Saved");
    assert_eq!(user.leaves("\x03").signal(), Some(2));

    let mut user = User::start(folder, PROMPT);
    user.types("42\r", 5, "  Name                 Zoë Smith_______________");
    user.types("\x1B[19~", 9, "  Deleted");
    assert!(user.leaves(F3).success());
    assert_eq!(user.line(1), "001 changes were made.");

    let mut user = User::start(folder, PROMPT);
    user.types("7\r", 9, "  New customer");
    super::signals::terminate(&user.program);
    assert_eq!(user.leaves("").signal(), Some(15));
    Ok(())
}

fn it_is_given_back() -> Outcome {
    let (scratch, sources) = (tempfile::tempdir()?, in_workspace("cobol2rs/tests/processes"));
    let folder = scratch.path();
    succeed(cobol2rs(&sources).args(["build", "careless.cob", "-o"]).arg(executable_in(folder)))?;

    let mut user = User::start(folder, "Which? _");
    let style = |column| user.screen.screen().cell(2, column).unwrap();
    assert!(style(0).inverse() && style(0).fgcolor() == vt100::Color::Idx(1) && style(7).underline());
    assert_eq!(style(0).bgcolor(), vt100::Color::Idx(2));
    assert_eq!(user.leaves("7").code(), Some(1));
    assert_eq!(user.line(1), "error: careless.cob:17:5: CHOICE: subscript 7 is outside 1 to 2");

    // Ctrl-C also ends a program that is not reading keys.
    let mut user = User::start(folder, "Which? _");
    (&*user.terminal).write_all(b"1")?;
    while user.line(4) != "busy" {
        user.screen.process(&user.output.recv_timeout(PATIENCE)?);
    }
    assert_eq!(user.leaves("\x03").signal(), Some(2));
    Ok(())
}
