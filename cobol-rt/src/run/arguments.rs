//! What a CALL passes.

use std::slice::IterMut;

use super::Run;
use super::storage::{Address, Arena, Shared};
use crate::{Alphanumeric, Field, Text};

/// One argument of a `CALL`.
#[derive(Debug)]
pub struct Argument<'a> {
    origin: Origin<'a>,
    stand_in: StandIn,
}

#[derive(Debug)]
enum Origin<'a> {
    Borrowed(&'a mut [u8]),
    Content(Vec<u8>),
    Shared(Address, usize),
    Omitted,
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
pub const OMITTED: Argument<'static> = Argument { origin: Origin::Omitted, stand_in: StandIn::None };

/// `BY REFERENCE`: the called program changes `item` itself.
#[inline]
pub fn by_reference(item: &mut Text) -> Argument<'_> {
    Argument { origin: Origin::Borrowed(item), stand_in: StandIn::None }
}

/// `BY CONTENT`: the called program gets a copy.
pub fn by_content(item: impl Alphanumeric) -> Argument<'static> {
    Argument { origin: Origin::Content(item.characters().to_vec()), stand_in: StandIn::None }
}

/// `BY REFERENCE`, for a whole shared record.
#[inline]
pub fn by_handle<T>(record: Shared<T>) -> Argument<'static> {
    Argument { origin: Origin::Shared(record.address, size_of::<T>()), stand_in: StandIn::None }
}

impl Run {
    /// `BY REFERENCE`, for a part of a shared record.
    #[track_caller]
    pub fn by_part<T: Field>(&self, record: Shared<T>, part: &Text) -> Argument<'static> {
        let offset = record.address.offset + self[record].as_text().locate(part).start as u32;
        Argument { origin: Origin::Shared(Address { offset, ..record.address }, part.len()), stand_in: StandIn::None }
    }
}

impl Argument<'_> {
    /// The bytes that were passed; none if the argument was omitted.
    #[inline]
    fn size(&self) -> usize {
        match &self.origin {
            Origin::Borrowed(bytes) => bytes.len(),
            Origin::Content(bytes) => bytes.len(),
            Origin::Shared(_, size) => *size,
            Origin::Omitted => 0,
        }
    }

    fn copy(&self, arena: &Arena, size: usize) -> Vec<u8> {
        let mut copy = match &self.origin {
            Origin::Borrowed(bytes) => bytes.to_vec(),
            Origin::Content(bytes) => bytes.clone(),
            &Origin::Shared(address, size) if address != Address::default() => arena.bytes(address, size).to_vec(),
            Origin::Shared(..) | Origin::Omitted => Vec::new(),
        };
        copy.resize(copy.len().max(size), 0);
        copy
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn borrow(&mut self, arena: &Arena, size: usize) -> &mut [u8] {
        if !matches!(&self.origin, Origin::Borrowed(bytes) if bytes.len() >= size) {
            return self.borrow_otherwise(arena, size);
        }
        if let Origin::Borrowed(bytes) = &mut self.origin { &mut bytes[..size] } else { &mut [] }
    }

    fn borrow_otherwise(&mut self, arena: &Arena, size: usize) -> &mut [u8] {
        if self.size() < size || matches!(self.origin, Origin::Shared(..)) {
            self.stand_in = StandIn::Buffer(self.copy(arena, size));
        }
        match (&mut self.stand_in, &mut self.origin) {
            (StandIn::Buffer(bytes), _) | (_, Origin::Content(bytes)) => &mut bytes[..size],

            _ => &mut [],
        }
    }

    fn share(&mut self, arena: &mut Arena, size: usize) -> Address {
        match self.origin {
            Origin::Shared(address, _) => {
                arena.reach(address, size);
                address
            }
            Origin::Omitted => Address::default(),
            Origin::Borrowed(_) | Origin::Content(_) => {
                let address = arena.add(self.copy(arena, size));
                self.stand_in = StandIn::Region(address);
                address
            }
        }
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
        let original = match &mut self.origin {
            Origin::Borrowed(bytes) => bytes,
            &mut Origin::Shared(address, size) if address != Address::default() => arena.bytes_mut(address, size),
            _ => return,
        };
        if let Some(changed) = copy.get(..original.len()) {
            original.copy_from_slice(changed);
        }
    }
}

/// The arguments of a `CALL`, as the called program takes them.
pub struct Arguments<'a, 'b> {
    rest: IterMut<'a, Argument<'b>>,
    /// Storage for parameters that the caller did not pass.
    spare: IterMut<'a, Argument<'static>>,
}

impl<'a, 'b> Arguments<'a, 'b> {
    #[inline]
    pub(super) fn new(passed: &'a mut [Argument<'b>], spare: &'a mut [Argument<'static>]) -> Self {
        Self { rest: passed.iter_mut(), spare: spare.iter_mut() }
    }

    /// How many have not been taken yet.
    pub fn remaining(&self) -> usize {
        self.rest.len()
    }

    /// The size of each that has not been taken yet; zero for an omitted one.
    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        self.rest.as_slice().iter().map(Argument::size)
    }

    /// The next argument, as the record that the program declares for it.
    #[inline]
    #[track_caller]
    pub fn take<P: Parameter<'a>>(&mut self, run: &mut Run) -> P {
        P::take(self, run)
    }

    /// The next argument, as the bytes that were passed.
    #[track_caller]
    pub fn take_text(&mut self, run: &Run) -> &'a mut Text {
        let size = self.sizes().next().unwrap_or(0);
        Text::new_mut(self.rest.next().map_or(&mut [], |argument| argument.borrow(&run.arena, size)))
    }
}

/// A way of holding a `LINKAGE` record: `&mut T`, or [`Shared<T>`].
pub trait Parameter<'a> {
    #[doc(hidden)]
    #[track_caller]
    fn take(arguments: &mut Arguments<'a, '_>, run: &mut Run) -> Self;
}

impl<'a, T: Field> Parameter<'a> for &'a mut T {
    #[inline]
    fn take(arguments: &mut Arguments<'a, '_>, run: &mut Run) -> Self {
        let bytes = match arguments.rest.next() {
            Some(argument) => argument.borrow(&run.arena, size_of::<T>()),
            None => match arguments.spare.next() {
                Some(spare) => spare.borrow(&run.arena, size_of::<T>()),
                None => super::fault::raise("the CALL has too few arguments".into(), None),
            },
        };
        bytemuck::from_bytes_mut(bytes)
    }
}

impl<T: Field> Parameter<'_> for Shared<T> {
    fn take(arguments: &mut Arguments<'_, '_>, run: &mut Run) -> Self {
        let argument = arguments.rest.next();
        argument.map_or(Self::NULL, |argument| Self::at(argument.share(&mut run.arena, size_of::<T>())))
    }
}
