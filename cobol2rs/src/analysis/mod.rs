//! Proves where a plainer form than the general one will do. No result of a program depends on it.

mod borrows;
pub mod flow;
mod native;
mod sharing;

use std::collections::HashSet;

pub use borrows::Borrow;
pub use native::is_convertible;
pub use sharing::{Outward, Sharing};

use crate::model::{ItemId, Model};
use crate::source::SourceMap;

pub struct Analysis {
    pub sharing: Sharing,
    /// The records whose numbers can be machine integers.
    pub native: HashSet<ItemId>,
    /// One for each program that is not imported. Those come first.
    pub flows: Vec<flow::Flow>,
}

impl Analysis {
    pub fn of(model: &Model, map: &SourceMap) -> Self {
        Self::given(Sharing::of(model), &[], model, map)
    }

    /// The rest of the analysis. `pinned` are records that must be bytes, since other sources share their types.
    pub fn given(sharing: Sharing, pinned: &[ItemId], model: &Model, map: &SourceMap) -> Self {
        let native = native::records(model, &sharing, pinned, map);
        Self { sharing, native, flows: model.own_programs().map(|program| flow::Flow::of(model, program)).collect() }
    }
}
