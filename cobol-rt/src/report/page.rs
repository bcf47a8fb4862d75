//! The shape of a page, and places on it.

/// A `LINE` or `NEXT GROUP` clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// This line of the page.
    At(u16),
    /// This many lines on.
    Plus(u16),
    /// `NEXT PAGE`. For a line, once the page is turned, it is the first that is free.
    NextPage,
}

/// The `PAGE` clause. Its numbers are at most 9,999.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Page {
    pub(super) limit: u16,
    pub(super) first_detail: u16,
    pub(super) last_detail: u16,
    pub(super) footing: Option<u16>,
    pub(super) body_end: u16,
    pub(super) is_gnucobol: bool,
}

impl Page {
    /// `PAGE LIMIT`.
    pub fn new(limit: u16) -> Self {
        Self { limit, first_detail: 1, last_detail: limit, footing: None, body_end: limit, is_gnucobol: false }
    }

    /// The one page of a report that has no `PAGE` clause.
    pub fn endless() -> Self {
        Self::new(0)
    }

    /// `FIRST DETAIL`, which is otherwise 1.
    pub fn first_detail(self, first_detail: u16) -> Self {
        Self { first_detail, ..self }
    }

    /// `LAST DETAIL`, which is otherwise the limit.
    pub fn last_detail(self, last_detail: u16) -> Self {
        Self { last_detail, ..self }
    }

    /// `FOOTING`, which is otherwise `LAST DETAIL`.
    pub fn footing(self, footing: u16) -> Self {
        Self { footing: Some(footing), ..self }
    }

    /// The line that `NEXT GROUP` fills a page up to, to leave room for a page footing. It is otherwise the limit.
    pub fn body_end(self, body_end: u16) -> Self {
        Self { body_end, ..self }
    }

    /// Places lines as GnuCOBOL does, where that differs from the standard.
    pub fn gnucobol_layout(self) -> Self {
        Self { is_gnucobol: true, ..self }
    }
}
