//! Records that are in EBCDIC in their file. Keys are compared there, and so in its order.

use std::ops::Range;

use super::Relation;
use super::buffer::Buffer;

use super::error::Attempt;
use super::records::{Direction, Found, Records};
use super::sequential::{Advancing, Printer};
use crate::Charset;

pub(super) struct Recoded {
    inner: Box<dyn Records>,
    charset: Charset,
    /// The length that a record is padded to.
    least: usize,
    record: Vec<u8>,
}

impl Recoded {
    pub fn around(inner: Box<dyn Records>, charset: Charset, least: usize) -> Box<dyn Records> {
        if charset.is_ebcdic() { Box::new(Recoded { inner, charset, least, record: Vec::new() }) } else { inner }
    }

    /// Makes `self.record` the record as the file has it, padded with the file's own spaces.
    fn encode(&mut self, record: &[u8]) {
        self.record.clear();
        self.record.extend_from_slice(record);
        self.record.resize(record.len().max(self.least), b' ');
        self.charset.encode(&mut self.record);
    }

    fn decode(&self, area: &mut [u8], found: Attempt<Found>) -> Attempt<Found> {
        found.inspect(|found| self.charset.decode(&mut area[..found.length]))
    }
}

impl Records for Recoded {
    fn read(&mut self, area: &mut [u8], direction: Direction) -> Attempt<Found> {
        let found = self.inner.read(area, direction);
        self.decode(area, found)
    }

    fn reverse(&mut self) -> Attempt<()> {
        self.inner.reverse()
    }

    fn read_by_key(&mut self, area: &mut [u8], key: Range<usize>) -> Attempt<Found> {
        self.charset.encode(area);
        let found = self.inner.read_by_key(area, key);
        self.charset.decode(area);
        found
    }

    fn read_at(&mut self, area: &mut [u8], number: i64) -> Attempt<Found> {
        let found = self.inner.read_at(area, number);
        self.decode(area, found)
    }

    fn write(&mut self, record: &[u8], number: Option<i64>) -> Attempt {
        self.encode(record);
        self.inner.write(&self.record, number)
    }

    /// A file of records in EBCDIC has no room for line feeds, so the movement of the paper is only counted.
    fn print(&mut self, record: &[u8], advancing: Advancing) -> Attempt {
        if let Some(printer) = self.inner.printer() {
            printer.advance(advancing)?;
            printer.is_in_line = false;
        }
        self.write(record, None)
    }

    fn rewrite(&mut self, record: &[u8], number: Option<i64>) -> Attempt {
        self.encode(record);
        self.inner.rewrite(&self.record, number)
    }

    fn delete(&mut self, area: &[u8], number: Option<i64>) -> Attempt {
        self.encode(area);
        self.inner.delete(&self.record, number)
    }

    fn start(&mut self, area: &[u8], relation: Relation, key: Range<usize>) -> Attempt {
        self.encode(area);
        self.inner.start(&self.record, relation, key)
    }

    fn start_at(&mut self, relation: Relation, number: i64) -> Attempt {
        self.inner.start_at(relation, number)
    }

    fn start_first(&mut self, direction: Direction) -> Attempt {
        self.inner.start_first(direction)
    }

    fn number(&self) -> i64 {
        self.inner.number()
    }

    fn seek(&mut self, number: i64) {
        self.inner.seek(number);
    }

    fn printer(&mut self) -> Option<&mut Printer> {
        self.inner.printer()
    }

    fn buffer(&mut self) -> Option<&mut Buffer> {
        self.inner.buffer()
    }

    #[cfg(feature = "indexed")]
    fn tables(&self) -> Option<super::indexed::SharedTables> {
        self.inner.tables()
    }

    fn flush(&mut self) -> Attempt<()> {
        self.inner.flush()
    }

    fn close(self: Box<Self>) -> Attempt<()> {
        self.inner.close()
    }
}
