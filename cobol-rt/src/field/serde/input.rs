//! From serde's values to an item's bytes. Nothing is cut or rounded.

use std::fmt;

use cobol_picture::{Encoding, Format};
use serde_core::Deserializer;
use serde_core::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Unexpected, Visitor};

use super::{Layout, Path};
use crate::field::codec::{self, How};
use crate::field::layout::named;
use crate::field::store::Overflow;
use crate::number::{Constant, Number, Numeric, Rounding};
use crate::text::Text;

/// With its feature `arbitrary_precision`, serde_json hands over the text of a number in a map with this one key.
const JSON_NUMBER: &str = "$serde_json::private::Number";

/// No item has a digit this far from the point, and a larger exponent would only cost time.
const FARTHEST_PLACE: u32 = 400;

pub(super) struct Item<'a> {
    pub layout: Layout,
    pub bytes: &'a mut [u8],
    pub path: Path<'a>,
}

impl<'de> DeserializeSeed<'de> for Item<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.layout {
            Layout::Number(_) if deserializer.is_human_readable() => deserializer.deserialize_any(self),
            Layout::Number(_) | Layout::Text | Layout::Justified | Layout::National => {
                deserializer.deserialize_str(self)
            }
            Layout::Table { .. } => deserializer.deserialize_seq(self),
            Layout::Record { .. } => deserializer.deserialize_map(self),
        }
    }
}

impl Item<'_> {
    fn take_national<E: Error>(self, text: &str) -> Result<(), E> {
        if 2 * text.trim_end_matches(' ').encode_utf16().count() > self.bytes.len() {
            return Err(E::custom(format_args!("{}: {text:?} does not fit the field", self.path)));
        }
        crate::Text::new_mut(self.bytes).set_national(text);
        Ok(())
    }

    fn take_number<E: Error>(self, text: &str) -> Result<(), E> {
        let (Layout::Number(format), path) = (self.layout, self.path) else {
            return Err(E::invalid_type(Unexpected::Other("number"), &self));
        };
        let Some(value) = parse(text) else {
            return Err(E::custom(format_args!("{path}: {text:?} is not a decimal number of at most 38 digits")));
        };
        let how = How { rounding: Rounding::Prohibited, overflow: Overflow::Refuse, moved: false };
        let loses_sign = value < 0 && !format.signed && format.encoding != Encoding::Float;
        if loses_sign || !codec::store(self.bytes, format, value, how) {
            return Err(E::custom(format_args!("{path}: {text} does not fit the field")));
        }
        Ok(())
    }

    fn take_text<E: Error>(self, text: &str) -> Result<(), E> {
        let (size, path) = (self.bytes.len(), self.path);
        let margin = if matches!(self.layout, Layout::Justified) { size.saturating_sub(text.len()) } else { 0 };
        self.bytes[..margin].fill(b' ');
        let stored = Text::new_mut(&mut self.bytes[margin..]).try_set(text);
        stored.map_err(|_| E::custom(format_args!("{path}: the text is longer than the field's {size} bytes")))
    }
}

/// Whether each value of the format is the shortest decimal of an `f64` of its own, and so can be told from that.
fn survives_float(format: Format) -> bool {
    match format.encoding {
        Encoding::Float => true,
        Encoding::WideBinary => format.digits <= 9,
        _ => format.digits <= f64::DIGITS,
    }
}

/// Reads `-12.50` or `1.25e3`.
fn parse(text: &str) -> Option<Number> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole.strip_prefix(['+', '-']).unwrap_or(whole), fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return exponent.parse::<i32>().ok().map(|_| 0.number());
    }
    let units: i128 = significant.parse().ok()?;
    let places = i32::try_from(fraction.len()).ok()? - i32::try_from(digits.len() - significant.len()).ok()?;
    let scale = places.checked_sub(exponent.parse().ok()?).filter(|scale| scale.unsigned_abs() <= FARTHEST_PLACE)?;
    Some(Constant::new(if whole.starts_with('-') { -units } else { units }, scale).number())
}

impl<'de> Visitor<'de> for Item<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.layout {
            Layout::Text | Layout::Justified | Layout::National => "a string",
            Layout::Number(_) => "a number",
            Layout::Table { .. } => "a list",
            Layout::Record { .. } => "a map",
        };
        write!(f, "{kind} for {}", self.path)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        match self.layout {
            Layout::Text | Layout::Justified => self.take_text(text),
            Layout::National => self.take_national(text),
            Layout::Number(_) => self.take_number(text),
            _ => Err(E::invalid_type(Unexpected::Str(text), &self)),
        }
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<(), E> {
        self.visit_i128(value.into())
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<(), E> {
        self.visit_u128(value.into())
    }

    fn visit_i128<E: Error>(self, value: i128) -> Result<(), E> {
        self.take_number(&value.to_string())
    }

    fn visit_u128<E: Error>(self, value: u128) -> Result<(), E> {
        self.take_number(&value.to_string())
    }

    /// The parser has dropped the digits already, so this takes only what cannot have lost any that the field keeps.
    fn visit_f64<E: Error>(self, value: f64) -> Result<(), E> {
        match self.layout {
            Layout::Number(format) if !survives_float(format) => Err(E::custom(format_args!(
                "{}: the field has more digits than a floating-point number, so give the value as a string",
                self.path
            ))),
            _ => self.take_number(&format!("{value:?}")),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let (Layout::Table { element, count }, path) = (self.layout, self.path) else {
            return Err(Error::invalid_type(Unexpected::Seq, &self));
        };
        let size = self.bytes.len() / count;
        for (bytes, subscript) in self.bytes.chunks_mut(size).zip(1..) {
            let item = Item { layout: *element, bytes, path: Path::Element(&path, subscript) };
            if list.next_element_seed(item)?.is_none() {
                return Ok(());
            }
        }
        match list.next_element::<IgnoredAny>()? {
            Some(_) => Err(Error::custom(format_args!("{path}: the table has only {count} elements"))),
            None => Ok(()),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Layout::Record { members, .. } = self.layout else {
            return match map.next_key::<String>()? {
                Some(key) if key == JSON_NUMBER => self.take_number(&map.next_value::<String>()?),
                _ => Err(Error::invalid_type(Unexpected::Map, &self)),
            };
        };
        let mut seen = Vec::new();
        while let Some(name) = map.next_key::<String>()? {
            let path = Path::Member(&self.path, &name);
            let Some((member, range)) = named(members).find(|(member, _)| member.name == name) else {
                return Err(Error::custom(format_args!("{path} is not a field of the record")));
            };
            if seen.contains(&member.name) {
                return Err(Error::custom(format_args!("{path} is given twice")));
            }
            seen.push(member.name);
            map.next_value_seed(Item { layout: *member.layout, bytes: &mut self.bytes[range], path })?;
        }
        Ok(())
    }
}
