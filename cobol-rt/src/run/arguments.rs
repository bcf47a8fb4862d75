//! What a CALL passes.

use std::ops::Index;

use cobol_picture::{Encoding, Format};

use super::storage::{Address, Arena, Shared};
use super::{Item, Run};
use crate::field::codec::{self, How};
use crate::{Alphanumeric, AnyNumber, Number, Numeric, Text};

/// One argument of a `CALL`.
#[derive(Debug)]
pub struct Argument<'a> {
    origin: Origin<'a>,
    kind: Kind,
    stand_in: StandIn,
}

#[derive(Debug)]
enum Origin<'a> {
    Borrowed(&'a mut [u8]),
    Content(Vec<u8>),
    Shared(Address, usize),
    Omitted,
}

/// What the bytes of an argument stand for.
#[derive(Clone, Copy, Debug)]
enum Kind {
    Text,
    /// With the bits of its format.
    Number(u64),
    /// The bytes are those that a pointer leads to, and the value is the pointer.
    Address,
}

impl Kind {
    #[inline]
    fn of(format: Option<Format>) -> Self {
        format.map_or(Self::Text, |format| Self::Number(format.to_bits()))
    }
}

/// A copy for a parameter that cannot use the argument in place, because it is longer or is held in another way.
/// Nothing else can reach the argument during such a call, so copying it back afterwards loses nothing.
#[derive(Debug)]
enum StandIn {
    None,
    Buffer(Vec<u8>),
    Region(Address),
}

/// `OMITTED`.
pub const OMITTED: Argument<'static> = Argument::new(Origin::Omitted, Kind::Text);

/// `BY REFERENCE`: the called program changes `item` itself.
#[inline]
pub fn by_reference<T: Item + ?Sized>(item: &mut T) -> Argument<'_> {
    let kind = Kind::of(item.item_format());
    Argument::new(Origin::Borrowed(item.item_text_mut()), kind)
}

/// `BY CONTENT`: the called program gets a copy.
pub fn by_content(item: impl Alphanumeric) -> Argument<'static> {
    Argument::content(item.characters().to_vec(), None)
}

/// `BY VALUE` or `BY CONTENT`, for a number. A field keeps its bytes, and any other integer becomes a `COMP-5`.
pub fn by_value<T: Numeric>(number: T) -> Argument<'static> {
    match T::STORED {
        Some((_, format)) if format.encoding != Encoding::Native => {
            Argument::content(number.stored_bytes().to_vec(), Some(format))
        }
        _ => Argument::holding(number.number()),
    }
}

/// `BY REFERENCE`, for a whole shared record.
#[inline]
pub fn by_handle<T: Item + ?Sized>(record: Shared<T>) -> Argument<'static> {
    Argument::new(Origin::Shared(record.address, record.size()), Kind::of(T::FORMAT))
}

impl Run {
    /// `BY REFERENCE`, for a part of a shared record.
    #[track_caller]
    pub fn by_part<T: Item + ?Sized, P: Item + ?Sized>(&self, record: Shared<T>, part: &P) -> Argument<'static> {
        let range = self.index(record).item_text().locate(part.item_text());
        let address = Address { offset: record.address.offset + range.start as u32, ..record.address };
        Argument::new(Origin::Shared(address, range.len()), Kind::of(part.item_format()))
    }

    /// `BY VALUE`, for a pointer. A parameter that is `BY REFERENCE` gets the storage that it points to.
    pub fn by_pointer(&self, pointer: impl Numeric) -> Argument<'static> {
        let address = Address::held_by(pointer);
        Argument::new(Origin::Shared(address, self.arena.room_at(address)), Kind::Address)
    }
}

impl Argument<'static> {
    pub(super) fn content(bytes: Vec<u8>, format: Option<Format>) -> Self {
        Self::new(Origin::Content(bytes), Kind::of(format))
    }

    /// A number that has no PICTURE, in the smallest of the usual forms that holds it.
    fn holding(number: Number) -> Self {
        let whole = number.clone().int();
        let signed = |encoding, digits, scale| Format { encoding, scale, signed: true, ..Format::zoned(digits) };
        let binary = |digits| Format { machine_order: true, ..signed(Encoding::WideBinary, digits, 0) };
        let (size, format) = match i32::try_from(whole) {
            _ if number != whole => (20, signed(Encoding::Packed, 38, number.scale.clamp(0, 19))),
            Ok(_) => (4, binary(9)),
            Err(_) => (8, binary(18)),
        };
        let mut bytes = vec![0; size];
        codec::store(&mut bytes, format, number, How::MOVE);
        Self::content(bytes, Some(format))
    }
}

impl<'a> Argument<'a> {
    #[inline]
    const fn new(origin: Origin<'a>, kind: Kind) -> Self {
        Self { origin, kind, stand_in: StandIn::None }
    }

    /// The bytes that were passed; none if the argument was omitted.
    #[inline]
    pub(super) fn size(&self) -> usize {
        match &self.origin {
            Origin::Borrowed(bytes) => bytes.len(),
            Origin::Content(bytes) => bytes.len(),
            Origin::Shared(_, size) if !self.is_omitted() => *size,
            Origin::Shared(..) | Origin::Omitted => 0,
        }
    }

    #[inline]
    pub(super) fn is_omitted(&self) -> bool {
        matches!(self.origin, Origin::Omitted | Origin::Shared(Address { region: 0, .. }, _))
    }

    pub(super) fn is_copy(&self) -> bool {
        matches!(self.origin, Origin::Content(_))
    }

    pub(super) fn format(&self) -> Option<Format> {
        if let Kind::Number(bits) = self.kind { Some(Format::from_bits(bits)) } else { None }
    }

    pub(super) fn bytes<'s>(&'s self, arena: &'s Arena) -> &'s [u8] {
        match &self.origin {
            Origin::Borrowed(bytes) => bytes,
            Origin::Content(bytes) => bytes,
            &Origin::Shared(address, size @ 1..) if address.region != 0 => arena.bytes(address, size),
            Origin::Shared(..) | Origin::Omitted => &[],
        }
    }

    pub(super) fn bytes_mut<'s>(&'s mut self, arena: &'s mut Arena) -> &'s mut [u8] {
        match &mut self.origin {
            Origin::Borrowed(bytes) => bytes,
            Origin::Content(bytes) => bytes,
            &mut Origin::Shared(address, size @ 1..) if address.region != 0 => arena.bytes_mut(address, size),
            Origin::Shared(..) | Origin::Omitted => &mut [],
        }
    }

    /// The value, unless the argument is text.
    pub(super) fn number(&self, arena: &Arena) -> Option<Number> {
        match (self.kind, &self.origin) {
            (Kind::Address, Origin::Shared(address, _)) => Some(address.value().number()),
            _ => self.format().filter(|_| !self.is_omitted()).map(|format| codec::read(self.bytes(arena), format)),
        }
    }

    /// Becomes a copy that has the size and format of a parameter.
    pub(super) fn convert(&mut self, arena: &Arena, size: Option<usize>, format: Option<Format>) {
        let takes_pointer = format.is_some_and(|format| format.encoding == Encoding::Pointer);
        let number = match (&self.origin, self.kind) {
            (Origin::Shared(address, _), Kind::Text) if takes_pointer => Some(address.value().number()),
            (Origin::Omitted, _) if takes_pointer => Some(0.number()),
            (Origin::Omitted, _) => return,
            _ => self.number(arena),
        };
        let mut bytes = self.bytes(arena).to_vec();
        bytes.resize(size.unwrap_or(bytes.len()), b' ');
        if let Some((format, number)) = format.zip(number) {
            codec::store(&mut bytes, format, number, How::MOVE);
        }
        *self = Argument::content(bytes, format.or(self.format().filter(|_| size.is_none())));
    }

    /// The bytes that a stand-in for a `T` starts with.
    #[track_caller]
    fn copy_for<T: Item + ?Sized>(&self, arena: &Arena) -> Vec<u8> {
        if T::IS_ANY_NUMERIC {
            let number = AnyNumber::new(self.bytes(arena), self.format().filter(|_| !self.is_omitted()));
            let Some(number) = number else { super::fault::raise("the argument is not a number".into(), None) };
            return bytemuck::bytes_of(&number).to_vec();
        }
        let mut copy = self.bytes(arena).to_vec();
        copy.resize(copy.len().max(T::SIZE.unwrap_or(0)), 0);
        copy
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn borrow<T: Item + ?Sized>(&mut self, arena: &Arena) -> &mut [u8] {
        let size = T::SIZE.unwrap_or_else(|| self.size());
        let in_place = match &self.origin {
            Origin::Borrowed(bytes) => bytes.len() >= size,
            Origin::Content(bytes) => bytes.len() >= size,
            Origin::Shared(..) | Origin::Omitted => false,
        };
        if !in_place || T::IS_ANY_NUMERIC {
            self.stand_in = StandIn::Buffer(self.copy_for::<T>(arena));
        }
        match (&mut self.stand_in, &mut self.origin) {
            (StandIn::Buffer(bytes), _) | (_, Origin::Content(bytes)) => &mut bytes[..size],
            (_, Origin::Borrowed(bytes)) => &mut bytes[..size],
            _ => &mut [],
        }
    }

    #[track_caller]
    pub(super) fn share<T: Item + ?Sized>(&mut self, arena: &mut Arena) -> Shared<T> {
        let address = match self.origin {
            _ if self.is_omitted() => return Shared::NULL,
            Origin::Shared(address, _) if !T::IS_ANY_NUMERIC => {
                arena.reach(address, T::SIZE.unwrap_or(0));
                address
            }
            _ => {
                let address = arena.add(self.copy_for::<T>(arena));
                self.stand_in = StandIn::Region(address);
                address
            }
        };
        Shared::sized(address, self.size())
    }

    /// Copies a stand-in back, once the call is over.
    #[inline]
    pub(super) fn settle(&mut self, arena: &mut Arena) {
        if !matches!(self.stand_in, StandIn::None) {
            self.copy_back(arena);
        }
    }

    fn copy_back(&mut self, arena: &mut Arena) {
        let copy = match std::mem::replace(&mut self.stand_in, StandIn::None) {
            StandIn::None => return,
            StandIn::Buffer(bytes) => bytes,
            StandIn::Region(address) => arena.remove(address),
        };
        let original = Text::new_mut(self.bytes_mut(arena));
        if let Some(changed) = copy.get(..original.len()) {
            original.copy_from_slice(changed);
        }
    }
}
