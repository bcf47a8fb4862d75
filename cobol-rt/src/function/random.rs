//! Pseudo-random numbers.

use std::hash::{BuildHasher, RandomState};

use crate::{Number, Numeric, Run};

const PLACES: u32 = 16;

/// A run unit's SplitMix64 sequence, once it has started.
#[derive(Default)]
pub(crate) struct Generator(Option<u64>);

impl Generator {
    fn next(&mut self) -> u64 {
        let state = self.0.get_or_insert_with(|| RandomState::new().hash_one(0));
        *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }
}

/// `RANDOM`: the next of a sequence of numbers from 0 up to, but not including, 1.
///
/// A seed starts a sequence that is always the same, though not GnuCOBOL's. With none, each run has its own.
/// It is not fit for secrets.
pub fn random(run: &mut Run, seed: Option<Number>) -> Number {
    if let Some(seed) = seed {
        run.random = Generator(Some(seed.int().cast_unsigned()));
    }
    let units = (u128::from(run.random.next()) * 10u128.pow(PLACES)) >> u64::BITS;
    Number::new(units as i64, PLACES.cast_signed())
}
