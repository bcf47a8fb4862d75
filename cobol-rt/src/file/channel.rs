//! Pipes and sockets as files.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Stdio};
use std::sync::{Arc, Mutex};

use super::buffer::{Buffer, Keeping};
use super::error::Attempt;
use super::form::Form;
use super::names::os_string;
use super::protocols::Protocol;
use super::records::{Direction, Found, Records};
use super::sequential::{Advancing, Sequential};
use super::state::Open;
use super::{File, Host, Mode, Status, Storage, Stream};
use crate::mutex::acquire;
use crate::run::signals::awaiting_input;

impl File {
    pub(super) fn open_channel(
        &self,
        host: &mut impl Host,
        mode: Mode,
        kind: Protocol,
        name: &[u8],
    ) -> Attempt<(Open, Status)> {
        let mut console = host.console_file(Mode::Output);
        console.flush()?;
        let (ends, child) = if kind == Protocol::Command {
            let mut words = name.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).map(os_string);
            let pipe = |is_wanted| if is_wanted { Stdio::piped() } else { Stdio::inherit() };
            let mut command = host.command(&words.next().ok_or(Status::BAD_NAME)?);
            let mut child = command.args(words).stdin(pipe(mode.writes())).stdout(pipe(mode.reads())).spawn()?;
            let input = child.stdout.take().map_or(Box::new(io::empty()) as Input, |it| Box::new(it));
            let output = child.stdin.take().map_or(Box::new(io::sink()) as Output, |it| Box::new(it));
            (Ends(Mutex::new(input), Mutex::new(output)), Some(child))
        } else {
            let socket = awaiting_input(|| connect(kind, &String::from_utf8_lossy(name)))?;
            (Ends(Mutex::new(Box::new(socket.try_clone()?)), Mutex::new(Box::new(socket))), None)
        };
        let (ends, description) = (Arc::new(ends), &self.state().description);
        let side = |mode| {
            let mut buffer = Buffer::new(ends.clone())?;
            buffer.keeping = Keeping::Console;
            Sequential::new(description, mode, buffer, &Form::of_console(host, description))
        };
        let channel = Channel { input: side(Mode::Input)?, output: side(Mode::Output)?, child, console };
        let mut open = Open::new(mode, Box::new(channel), None);
        open.is_channel = true;
        Ok((open, Status::SUCCESS))
    }
}

fn connect(kind: Protocol, place: &str) -> io::Result<TcpStream> {
    let listener = match (kind, place.parse::<u16>()) {
        (Protocol::Socket, _) => return TcpStream::connect(place),
        (_, Ok(port)) => TcpListener::bind((std::net::Ipv4Addr::UNSPECIFIED, port)),
        (_, Err(_)) => TcpListener::bind(place),
    };
    Ok(listener?.accept()?.0)
}

type Input = Box<dyn Read + Send>;
type Output = Box<dyn Write + Send>;

/// The two directions of a channel as storage, in which offsets mean nothing.
struct Ends(Mutex<Input>, Mutex<Output>);

impl Storage for Ends {
    fn size(&self) -> io::Result<u64> {
        Ok(0)
    }

    fn set_size(&self, _: u64) -> io::Result<()> {
        Ok(())
    }

    fn read_at(&self, _: u64, bytes: &mut [u8]) -> io::Result<usize> {
        awaiting_input(|| acquire(&self.0).read(bytes))
    }

    fn write_at(&self, _: u64, bytes: &[u8]) -> io::Result<()> {
        acquire(&self.1).write_all(bytes)
    }
}

/// A pipe or a socket. What is written to it is not what is read from it.
struct Channel {
    input: Sequential,
    output: Sequential,
    child: Option<Child>,
    /// What was displayed must come before what the child shows.
    console: Box<dyn Stream>,
}

impl Records for Channel {
    fn read(&mut self, area: &mut [u8], direction: Direction) -> Attempt<Found> {
        self.input.read(area, direction)
    }

    fn write(&mut self, record: &[u8], _: Option<i64>) -> Attempt {
        self.console.flush()?;
        self.output.write(record, None)
    }

    fn print(&mut self, record: &[u8], advancing: Advancing) -> Attempt {
        self.console.flush()?;
        self.output.print(record, advancing)
    }

    fn rewrite(&mut self, _: &[u8], _: Option<i64>) -> Attempt {
        Err(Status::NOT_SEEKABLE.into())
    }

    fn close(self: Box<Self>) -> Attempt<()> {
        let Channel { input, output, child, mut console } = *self;
        let _ = console.flush();
        let closed = Box::new(output).close();
        drop(input);
        child.map(|mut child| awaiting_input(|| child.wait())).transpose()?;
        closed
    }
}
