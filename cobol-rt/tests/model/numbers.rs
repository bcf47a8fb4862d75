use cobol_rt::prelude::*;
use fastrand::Rng;
use num_bigint::BigInt;

use crate::{digits_of, is_negative, power, units};

#[derive(Clone, Copy, Debug)]
enum Usage {
    Zoned,
    Leading,
    Packed,
    Binary,
}

#[derive(Clone, Copy, Debug)]
struct Model {
    digits: u32,
    scale: u32,
    signed: bool,
    usage: Usage,
}

impl Model {
    fn of(picture: &str, usage: Usage) -> Self {
        let count = |part: &str| part.split(['(', ')']).nth(1).map_or(0, |count| count.parse().unwrap());
        let (whole, fraction) = picture.split_once('V').unwrap_or((picture, ""));
        Self { digits: count(whole) + count(fraction), scale: count(fraction), signed: picture.starts_with('S'), usage }
    }

    fn bytes(self, units: &BigInt) -> Vec<u8> {
        let mut digits = digits_of(units, self.digits);
        let negative = self.signed && is_negative(units);
        match self.usage {
            Usage::Zoned => *digits.last_mut().unwrap() |= if negative { 0x40 } else { 0 },
            Usage::Leading => digits.insert(0, if negative { b'-' } else { b'+' }),
            Usage::Packed => {
                let mut halves = digits_of(&BigInt::parse_bytes(&digits, 10).unwrap(), self.digits | 1);
                halves.push(if self.signed { 0xc + u8::from(negative) } else { 0xf });
                return halves.chunks(2).map(|pair| pair[0] << 4 | pair[1] & 0xf).collect();
            }
            Usage::Binary => {
                let value = String::from_utf8(digits).unwrap().parse::<i64>().unwrap() * if negative { -1 } else { 1 };
                let size = [(2, 1), (4, 2), (9, 4), (18, 8)].iter().find(|it| self.digits <= it.0).unwrap().1;
                return value.to_be_bytes()[8 - size..].into();
            }
        }
        digits
    }

    fn round(self, (above, below): &(BigInt, BigInt), rounding: Rounding) -> BigInt {
        let negative = is_negative(above) != is_negative(below);
        let (above, below) = (above.magnitude() * power(self.scale).magnitude(), below.magnitude());
        let (whole, twice_the_rest) = (&above / below, above % below * 2u8);
        let is_inexact = twice_the_rest.bits() > 0;
        let is_away = match rounding {
            Rounding::NearestAwayFromZero => twice_the_rest >= *below,
            Rounding::NearestTowardZero => twice_the_rest > *below,
            Rounding::NearestEven => twice_the_rest > *below || twice_the_rest == *below && whole.bit(0),
            Rounding::AwayFromZero => is_inexact,
            Rounding::TowardGreater => is_inexact && !negative,
            Rounding::TowardLesser => is_inexact && negative,
            _ => false,
        };
        BigInt::from(whole + u8::from(is_away)) * if negative { -1 } else { 1 }
    }

    fn holds(self, units: &BigInt) -> bool {
        units.magnitude() < power(self.digits).magnitude()
    }

    /// Whether `bytes` hold the last digits of `units`. A negative number that is cut to zero may keep its sign.
    fn agrees(self, bytes: &[u8], units: &BigInt) -> bool {
        bytes == self.bytes(units) || bytes == self.bytes(&(units % power(self.digits)))
    }
}

const ROUNDINGS: [Rounding; 7] = [
    Rounding::Truncation,
    Rounding::NearestAwayFromZero,
    Rounding::NearestEven,
    Rounding::NearestTowardZero,
    Rounding::AwayFromZero,
    Rounding::TowardGreater,
    Rounding::TowardLesser,
];

/// A field with a random value, its model, and that value in units of its last digit.
macro_rules! sample {
    ($random:ident, ($usage:ident, $picture:tt $(, $option:ident)*)) => {{
        let (mut field, model) = (<pic!($picture $(, $option)*)>::default(), Model::of($picture, Usage::$usage));
        let units = units(&mut $random, model.digits, model.signed);
        field.as_text_mut().copy_from_slice(&model.bytes(&units));
        (field, model, units)
    }};
}

/// Stores `$value`, which is the fraction `$exact`, with and without a check of its size.
macro_rules! store {
    ($random:ident, $target:tt, $value:expr, $exact:expr) => {{
        let (mut target, model, old) = sample!($random, $target);
        let (exact, rounding) = ($exact, ROUNDINGS[$random.usize(..ROUNDINGS.len())]);
        let context = format!("{} = {exact:?} into {model:?}", stringify!($value));

        let rounded = model.round(&exact, rounding);
        assert_eq!(target.try_set_rounded_by(rounding, $value).is_ok(), model.holds(&rounded), "{context}");
        let kept = if model.holds(&rounded) { &rounded } else { &old };
        assert_eq!(target.as_text().to_vec(), model.bytes(kept), "{context}, {rounding:?}");

        target.set_rounded($value);
        assert!(
            model.agrees(target.as_text().as_ref(), &model.round(&exact, Rounding::NearestAwayFromZero)),
            "{context}"
        );
        target.set($value);
        assert!(model.agrees(target.as_text().as_ref(), &model.round(&exact, Rounding::Truncation)), "{context}");
    }};
}

macro_rules! cases {
    ($($name:ident: $left:tt $right:tt => $target:tt;)*) => {$(
        #[test]
        fn $name() {
            let mut random = Rng::with_seed(1);
            for _ in 0..300 {
                let ((a, left, x), (b, right, y)) = (sample!(random, $left), sample!(random, $right));
                let (x, y, one) = (x * power(right.scale), y * power(left.scale), power(left.scale + right.scale));
                assert_eq!(a.partial_cmp(&b), x.partial_cmp(&y), "{x} and {y}");
                store!(random, $target, a + b, (&x + &y, one.clone()));
                store!(random, $target, a - b, (&x - &y, one.clone()));
                store!(random, $target, a * b, (&x * &y, &one * &one));
                store!(random, $target, a * b - a, (&x * &y - &x * &one, &one * &one));
                if y == BigInt::ZERO {
                    assert!(sample!(random, $target).0.try_set(a / b).is_err());
                } else {
                    store!(random, $target, a / b, (x.clone(), y.clone()));
                }

                let mut sum = a;
                sum += b;
                assert!(left.agrees(sum.as_text().as_ref(), &left.round(&(&x + &y, one), Rounding::Truncation)), "{x} + {y}");
            }
        }
    )*};
}

cases! {
    single_digits: (Zoned, "S9(1)") (Packed, "S9(1)", packed) => (Binary, "S9(1)V9(1)", binary);
    money: (Packed, "S9(7)V9(2)", packed) (Packed, "S9(5)V9(2)", packed) => (Packed, "S9(8)V9(2)", packed);
    rates: (Zoned, "S9(7)V9(2)") (Zoned, "9(1)V9(5)") => (Zoned, "S9(7)V9(2)");
    unsigned: (Packed, "9(6)", packed) (Binary, "9(4)", binary) => (Zoned, "9(8)");
    separate_signs: (Leading, "S9(3)V9(4)", sign_leading, sign_separate) (Binary, "S9(9)", binary)
        => (Leading, "S9(9)V9(1)", sign_leading, sign_separate);
    edge_of_a_word: (Binary, "S9(18)", binary) (Zoned, "S9(10)V9(9)") => (Binary, "S9(15)V9(3)", binary);
    past_a_word: (Packed, "S9(17)V9(3)", packed) (Packed, "S9(16)V9(3)", packed) => (Packed, "S9(25)V9(6)", packed);
    widest: (Zoned, "S9(38)") (Packed, "S9(8)V9(30)", packed) => (Zoned, "S9(30)V9(8)");
}

#[test]
fn each_vendor_has_its_own_signs_in_packed_and_unpacked_numbers() {
    use cobol_rt::prelude::*;
    fn one<T: Field + Store>() -> u8 {
        let mut item = T::initial();
        item.set(1);
        item.as_text().last().unwrap() & 15
    }
    assert_eq!([one::<pic!("S9", packed, acucobol_signs)>(), one::<pic!("S9", unpacked, acucobol_signs)>()], [15, 11]);
    assert_eq!([one::<pic!("S9", packed, mbp_signs)>(), one::<pic!("S9", unpacked, mbp_signs)>()], [12, 12]);
    assert_eq!([one::<pic!("9", packed, realia_signs)>(), one::<pic!("9", packed, vax_signs)>()], [15, 12]);
}

#[test]
fn a_value_too_small_for_a_float_is_zero_whatever_its_sign() {
    for sign in [1, -1] {
        let (mut float, tiny) = (<pic!(comp_2)>::default(), dec!(0.1).pow(400) * sign);
        float.set(7);
        assert!(float.try_set(&tiny).is_err() && float == 7);
        float.set(tiny);
        assert!(function::displayed(float) == "0");
    }
}

#[test]
fn an_operand_is_checked_through_a_reference_too() {
    let mut field = <pic!("99", checked)>::default();
    field.as_text_mut().set("1A");
    let operand = &field;
    let outcome = Run::new().enter(|_| {
        let _ = dec!(1) + operand;
        Ok(())
    });
    assert!(outcome.unwrap_err().to_string().contains("not a valid zoned number"));
}
