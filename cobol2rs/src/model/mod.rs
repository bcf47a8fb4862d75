//! Programs with their names resolved, their records laid out and their statements checked.
//!
//! This is the last stage that refuses. It also lowers COBOL's many statements to a few, so that later stages
//! need not know which verb a move or a loop came from.

mod calls;
mod check;
mod code;
mod communication;
mod data;
mod expression;
pub mod intrinsics;
mod omissions;
mod program;
mod report;
mod routine;
mod split;
mod walk;

pub use calls::*;
pub use check::{
    Source, Surroundings, asks_for_exceptions, check, drop_fulfilled_prototypes, function_names, named_variables,
};
pub use code::*;
pub use communication::*;
pub use data::*;
pub use expression::*;
pub use program::*;
pub use report::*;
pub use routine::*;
pub use walk::walk;

use crate::dialect::Profile;

/// All the programs of one translation. Data and files stand beside the programs, as nested programs share them.
#[derive(Debug, Default)]
pub struct Model {
    pub profile: Profile,
    pub programs: Vec<Program>,
    pub foreign: Vec<Foreign>,
    pub items: Vec<Item>,
    pub files: Vec<File>,
    pub conditions: Vec<ConditionName>,
    pub alphabets: Vec<Alphabet>,
    /// The records that are the runtime's `Report`. Their items are its two counters.
    pub reports: Vec<ItemId>,
    /// The records that hold the fields of screens, which show their bytes.
    pub screens: Vec<ItemId>,
}

macro_rules! ids {
    ($($id:ident => $list:ident: $element:ty,)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl std::ops::Index<$id> for Model {
            type Output = $element;

            fn index(&self, id: $id) -> &$element {
                &self.$list[id.0]
            }
        }

        impl std::ops::IndexMut<$id> for Model {
            fn index_mut(&mut self, id: $id) -> &mut $element {
                &mut self.$list[id.0]
            }
        }
    )*};
}

ids! {
    ProgramId => programs: Program,
    ItemId => items: Item,
    FileId => files: File,
    ConditionId => conditions: ConditionName,
    AlphabetId => alphabets: Alphabet,
}
