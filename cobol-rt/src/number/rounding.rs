//! The ways of dropping decimal places.

use std::cmp::Ordering;

/// What becomes of the decimal places that a receiver does not have: `ROUNDED MODE IS ...`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// They are dropped, as without `ROUNDED`.
    Truncation,
    /// A half goes away from zero, as with plain `ROUNDED`.
    NearestAwayFromZero,
    /// A half goes to the even neighbour.
    NearestEven,
    /// A half goes towards zero.
    NearestTowardZero,
    /// Any rest goes away from zero.
    AwayFromZero,
    /// Any rest goes up.
    TowardGreater,
    /// Any rest goes down.
    TowardLesser,
    /// Any rest is a size error.
    Prohibited,
}

impl Rounding {
    /// Whether an inexact quotient moves one away from zero. `half` compares the rest with a half.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn goes_away(self, half: Ordering, negative: bool, odd: bool) -> bool {
        match self {
            Self::Truncation | Self::Prohibited => false,
            Self::NearestAwayFromZero => half.is_ge(),
            Self::NearestEven => half.is_gt() || (half.is_eq() && odd),
            Self::NearestTowardZero => half.is_gt(),
            Self::AwayFromZero => true,
            Self::TowardGreater => !negative,
            Self::TowardLesser => negative,
        }
    }
}
