//! Functions of a list of arguments. An empty list gives zero, or no characters.

use std::cmp::Ordering;

use super::{or_zero, sqrt, whole};
use crate::{Alphabet, Number, Numeric, Quotient, Rounding, Text, TextBuf};

/// The places of a variance whose root is taken: twice the digits of that root.
const VARIANCE_PLACES: i32 = 192;

/// The first item that no other lies beyond, and its place counting from 1.
#[inline]
fn extreme<T>(items: impl IntoIterator<Item = T>, beyond: impl Fn(&T, &T) -> bool) -> Option<(T, i64)> {
    items.into_iter().zip(1..).reduce(|best, next| if beyond(&next.0, &best.0) { next } else { best })
}

fn place<T>(found: Option<(T, i64)>) -> Number {
    whole(found.map_or(0, |(_, place)| place))
}

fn characters(found: Option<(&[u8], i64)>) -> TextBuf {
    found.map(|(text, _)| text.into()).unwrap_or_default()
}

/// `MAX` of numbers.
#[inline]
pub fn max(values: impl IntoIterator<Item = Number>) -> Number {
    extreme(values, Number::gt).map_or(whole(0), |(value, _)| value)
}

/// `MAX` of texts.
pub fn max_text<'a>(texts: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    characters(extreme(texts, |a, b| *Text::new(a) > *b))
}

/// `MAX` of texts, under a `PROGRAM COLLATING SEQUENCE`.
pub fn max_text_in<'a>(alphabet: &Alphabet, texts: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    characters(extreme(texts, |a, b| alphabet.compare(a, b).is_gt()))
}

/// `ORD-MAX` of numbers: the place of the first that is greatest, counting from 1.
pub fn ord_max(values: impl IntoIterator<Item = Number>) -> Number {
    place(extreme(values, Number::gt))
}

/// `ORD-MAX` of texts.
pub fn ord_max_text<'a>(texts: impl IntoIterator<Item = &'a [u8]>) -> Number {
    place(extreme(texts, |a, b| *Text::new(a) > *b))
}

/// `ORD-MAX` of texts, under a `PROGRAM COLLATING SEQUENCE`.
pub fn ord_max_text_in<'a>(alphabet: &Alphabet, texts: impl IntoIterator<Item = &'a [u8]>) -> Number {
    place(extreme(texts, |a, b| alphabet.compare(a, b).is_gt()))
}

/// `MIN` of numbers.
#[inline]
pub fn min(values: impl IntoIterator<Item = Number>) -> Number {
    extreme(values, Number::lt).map_or(whole(0), |(value, _)| value)
}

/// `MIN` of texts.
pub fn min_text<'a>(texts: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    characters(extreme(texts, |a, b| *Text::new(a) < *b))
}

/// `MIN` of texts, under a `PROGRAM COLLATING SEQUENCE`.
pub fn min_text_in<'a>(alphabet: &Alphabet, texts: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    characters(extreme(texts, |a, b| alphabet.compare(a, b).is_lt()))
}

/// `ORD-MIN` of numbers: the place of the first that is least, counting from 1.
pub fn ord_min(values: impl IntoIterator<Item = Number>) -> Number {
    place(extreme(values, Number::lt))
}

/// `ORD-MIN` of texts.
pub fn ord_min_text<'a>(texts: impl IntoIterator<Item = &'a [u8]>) -> Number {
    place(extreme(texts, |a, b| *Text::new(a) < *b))
}

/// `ORD-MIN` of texts, under a `PROGRAM COLLATING SEQUENCE`.
pub fn ord_min_text_in<'a>(alphabet: &Alphabet, texts: impl IntoIterator<Item = &'a [u8]>) -> Number {
    place(extreme(texts, |a, b| alphabet.compare(a, b).is_lt()))
}

/// `SUM`.
#[inline]
pub fn sum(values: impl IntoIterator<Item = Number>) -> Number {
    values.into_iter().fold(whole(0), Number::plus)
}

/// `MEAN`: the sum divided by the count.
pub fn mean(values: impl IntoIterator<Item = Number>) -> Number {
    let (total, count) = values.into_iter().fold((whole(0), 0i64), |(total, count), value| (total + value, count + 1));
    or_zero((total / count).cut())
}

/// `MEDIAN`: the middle value in order of size, or the mean of the middle two.
pub fn median(values: impl IntoIterator<Item = Number>) -> Number {
    let mut values: Vec<_> = values.into_iter().map(or_zero).collect();
    let scale = values.iter().map(|value| value.scale).max().unwrap_or(0);
    // On one scale every two values can be compared, which sorting relies on.
    for value in &mut values {
        let units = Number { units: value.clone().rescaled(scale, Rounding::Truncation), scale: 0 };
        *value = Number { scale, ..or_zero(units) };
    }
    values.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    let middle = |at: usize| values.get(at).cloned().unwrap_or(whole(0));
    half(middle(values.len().saturating_sub(1) / 2) + middle(values.len() / 2))
}

/// `MIDRANGE`: the mean of the least and the greatest.
pub fn midrange(values: impl IntoIterator<Item = Number>) -> Number {
    let values: Vec<_> = values.into_iter().collect();
    half(max(values.iter().cloned()) + min(values))
}

/// `RANGE`: the greatest less the least.
pub fn range(values: impl IntoIterator<Item = Number>) -> Number {
    let values: Vec<_> = values.into_iter().collect();
    max(values.iter().cloned()) - min(values)
}

/// `VARIANCE`: the mean of the squares of the distances from the mean.
pub fn variance(values: impl IntoIterator<Item = Number>) -> Number {
    or_zero(exact_variance(values).cut())
}

/// `STANDARD-DEVIATION`: the square root of the [`variance`].
pub fn standard_deviation(values: impl IntoIterator<Item = Number>) -> Number {
    let units = exact_variance(values).units_at(VARIANCE_PLACES, Rounding::Truncation);
    sqrt(Number { units, scale: VARIANCE_PLACES })
}

fn exact_variance(values: impl IntoIterator<Item = Number>) -> Quotient {
    let (mut count, mut total, mut squares) = (whole(0), whole(0), whole(0));
    for value in values {
        (count, total, squares) = (count + 1, total + &value, squares + value.clone() * value);
    }
    (squares * &count - total.clone() * total) / (count.clone() * count)
}

fn half(value: Number) -> Number {
    value * Number::new(5, 1)
}
