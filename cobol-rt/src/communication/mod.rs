//! The communication module: `SEND`, `RECEIVE`, `ENABLE`, `DISABLE`, `ACCEPT MESSAGE COUNT` and `PURGE`.
//!
//! The statements read and write the record area of a [`Cd`], and pass whole messages through the run unit's
//! [`Queues`]. None of them waits.
//!
//! ```
//! use cobol_rt::Run;
//! use cobol_rt::communication::{self, Cd, MemoryQueues, Message, Queues, Unit};
//!
//! let mut queues = MemoryQueues::default();
//! let mut run = Run::new().with_queues(queues.clone());
//! queues.send("ORDERS", Message::new("2 LAMPS")).unwrap();
//!
//! let mut cd = format!("{:87}", "ORDERS").into_bytes();
//! let text = communication::receive(&mut run, Cd::Input(&mut cd), Unit::Message, 80);
//! assert!(text.unwrap() == "2 LAMPS");
//! ```

mod area;
mod memory;
mod queues;
mod receiving;
mod sending;
mod switching;

use std::collections::BTreeMap;

pub use area::Cd;
pub use memory::MemoryQueues;
pub use queues::{Advancing, Delivery, Line, Message, Queues, Refusal, Segment};
pub use receiving::{Unit, count, receive, start};
pub use sending::{End, purge, send};
pub use switching::{disable, enable};

use crate::Run;

/// A run unit's queues, and the messages that it is in the middle of.
pub(crate) struct Exchange {
    queues: Box<dyn Queues>,
    /// By queue, what is left of a message that has been received in part.
    incoming: BTreeMap<String, Message>,
    /// By destination, what has been sent of a message that has not ended.
    outgoing: BTreeMap<String, sending::Draft>,
}

impl Default for Exchange {
    fn default() -> Self {
        Self { queues: Box::new(MemoryQueues::default()), incoming: BTreeMap::new(), outgoing: BTreeMap::new() }
    }
}

impl Exchange {
    pub(crate) fn reset(&mut self) {
        self.incoming.clear();
        self.outgoing.clear();
        self.queues.reset();
    }
}

impl Run {
    /// Replaces the message queues, which are [`MemoryQueues`] of the run unit's own by default.
    #[must_use]
    pub fn with_queues(mut self, queues: impl Queues + 'static) -> Self {
        self.exchange = Exchange { queues: Box::new(queues), ..Exchange::default() };
        self
    }

    /// The message queues, for a host to feed and drain.
    pub fn queues(&mut self) -> &mut dyn Queues {
        self.exchange.queues.as_mut()
    }
}
