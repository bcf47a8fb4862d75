//! The records of a file that a translated program has written, as the program would hold them.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use super::Result;
use crate::file::{Access, File, Mode, Status};
use crate::{Charset, Machine, Run};

/// How a file's records are told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Spaces and a carriage return at the end of a line do not count.
    Lines,
    Fixed,
    Variable,
    Rdw,
    Counted,
    /// The same, where the count is the first field of the record.
    SelfCounted,
    Relative,
    Indexed,
}

impl Format {
    const ALL: [(Self, &str); 8] = [
        (Self::Lines, "lines"),
        (Self::Fixed, "fixed"),
        (Self::Variable, "variable"),
        (Self::Rdw, "rdw"),
        (Self::Counted, "counted"),
        (Self::SelfCounted, "self-counted"),
        (Self::Relative, "relative"),
        (Self::Indexed, "indexed"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|it| it.1 == name).map(|it| it.0)
    }
}

pub struct Record {
    pub bytes: Vec<u8>,
    /// Its place in a relative file.
    pub number: Option<u64>,
}

enum Source {
    /// Read as plain bytes, so that a record which is cut short or too long is a difference like any other.
    Bytes(BufReader<fs::File>),
    Runtime(File),
}

pub struct Reader {
    source: Source,
    format: Format,
    length: usize,
    charset: Charset,
}

impl Reader {
    /// `length` is that of the longest record.
    pub fn open(path: &Path, format: Format, length: usize, charset: Charset) -> Result<Self> {
        let through = |file: File| {
            let framing = matches!(format, Format::Variable | Format::Rdw).then(|| ("DCB_RESULT", format.name()));
            let (mut run, file) = (Run::new().with_variables(framing), file.varying_from(0).unmapped());
            run.set_machine(Machine { charset, ..Machine::default() });
            file.open(&mut run, Mode::Input, path.as_os_str().as_encoded_bytes()).map_err(|it| it.to_string())?;
            Ok::<_, String>(Source::Runtime(file))
        };
        let source = match format {
            Format::Lines | Format::Fixed | Format::Counted | Format::SelfCounted => {
                Source::Bytes(BufReader::new(fs::File::open(path).map_err(|it| it.to_string())?))
            }
            Format::Variable | Format::Rdw => through(File::sequential("RESULT", length))?,
            Format::Relative => through(File::relative("RESULT", length).access(Access::Dynamic))?,
            Format::Indexed => through(indexed(path).ok_or("it is not an indexed file of this runtime")?)?,
        };
        Ok(Self { source, format, length, charset })
    }

    pub fn read(&mut self) -> Result<Option<Record>> {
        let (stream, charset) = match &mut self.source {
            Source::Bytes(stream) => (stream, self.charset),
            Source::Runtime(file) => {
                let mut bytes = vec![b' '; self.length];
                match file.read(&mut bytes) {
                    Err(cause) if cause.is_at_end() => return Ok(None),
                    Err(cause) => return Err(cause.to_string()),
                    Ok(Status::WRONG_LENGTH) => return Err("a record is too long, or is cut short".into()),
                    Ok(_) => bytes.truncate(file.record_length()),
                }
                let number = (self.format == Format::Relative).then(|| file.record_number().unsigned_abs());
                return Ok(Some(Record { bytes, number }));
            }
        };
        if stream.fill_buf().map_err(|it| it.to_string())?.is_empty() {
            return Ok(None);
        }
        let mut take = |length: usize| {
            let mut bytes = Vec::new();
            stream.by_ref().take(length as u64).read_to_end(&mut bytes).map_err(|it| it.to_string())?;
            charset.decode(&mut bytes);
            Ok::<_, String>(bytes)
        };
        let bytes = match self.format {
            Format::Fixed => take(self.length.max(1))?,
            Format::Counted | Format::SelfCounted => {
                let head = take(4)?;
                let count = str::from_utf8(&head).ok().and_then(|it| it.parse::<usize>().ok()?.checked_sub(4));
                let rest = take(count.ok_or("a record does not start with its length")?)?;
                if self.format == Format::Counted { rest } else { [head, rest].concat() }
            }
            _ => charset.from_utf8(&line(stream).map_err(|it| it.to_string())?).into_owned(),
        };
        Ok(Some(Record { bytes, number: None }))
    }
}

/// A form feed ends a record too, and stays in it, so that the columns of a page's first line are as in the others.
fn line(stream: &mut impl BufRead) -> std::io::Result<Vec<u8>> {
    let mut line = Vec::new();
    for byte in stream.bytes() {
        match byte? {
            b'\n' => break,
            byte => line.push(byte),
        }
        if line.ends_with(b"\x0c") {
            break;
        }
    }
    line.truncate(line.iter().rposition(|byte| !b" \r".contains(byte)).map_or(0, |last| last + 1));
    Ok(line)
}

/// The file with the keys that it says it has.
#[cfg(feature = "indexed")]
fn indexed(path: &Path) -> Option<File> {
    use crate::file::{Disk, FileSystem, Opening};

    let storage = Disk.open(path, Opening::READING).ok()?;
    let (length, _, keys) = crate::__tools::survey(&*storage)?;
    Some(keys.into_iter().fold(File::indexed("RESULT", length), File::key).access(Access::Dynamic))
}

#[cfg(not(feature = "indexed"))]
fn indexed(_: &Path) -> Option<File> {
    None
}
