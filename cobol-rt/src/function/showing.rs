//! Numbers as each dialect shows them. The result of a function has no PICTURE, so its width follows from its value.

use num_traits::Signed;

use crate::{Number, NumberField, Numeric, Rounding, Show, Store, TextBuf};

struct Written {
    negative: bool,
    digits: Vec<u8>,
    places: usize,
}

/// The widths are those of the item that GnuCOBOL would hold the value in: 32 bits, 64 bits, or decimal.
fn written(value: impl Numeric) -> Written {
    let value = value.number().trimmed();
    let scale = value.scale.max(0);
    let (units, places) = match value.rescaled(scale, Rounding::Truncation).into_big() {
        Some(units) => (units, scale.unsigned_abs() as usize),
        None => (0.into(), 0),
    };
    let negative = units.is_negative();
    let width = match (units.bits() + u64::from(negative), places) {
        (..=32, ..=9) => 9,
        (..=64, ..=18) => 20,
        _ => places.max((units.bits() * 30_103 / 100_000) as usize + 1),
    };
    Written { negative, digits: zero_filled(units.magnitude().to_string(), width), places }
}

fn zero_filled(digits: String, width: usize) -> Vec<u8> {
    ("0".repeat(width.saturating_sub(digits.len())) + &digits).into_bytes()
}

/// What `DISPLAY` writes for the result of a function, such as `000000098` or `-00000012.5`.
pub fn shown(value: impl Numeric, decimal_comma: bool) -> TextBuf {
    let Written { negative, mut digits, places } = written(value);
    if places > 0 {
        digits.insert(digits.len() - places, if decimal_comma { b',' } else { b'.' });
    }
    if negative {
        digits.insert(0, b'-');
    }
    digits.into()
}

/// What a `MOVE` of the result of a function sends to an alphanumeric item: [`shown`] without sign or point.
pub fn digits(value: impl Numeric) -> TextBuf {
    written(value).digits.into()
}

/// The characters of a result that always has `width` digits: 8 for `DATE-OF-INTEGER`, 7 for `DAY-OF-INTEGER`.
pub fn padded(value: impl Numeric, width: u8) -> TextBuf {
    zero_filled(value.int().unsigned_abs().to_string(), width.into()).into()
}

/// What `DISPLAY` writes for a numeric item.
pub fn displayed(item: impl Show) -> TextBuf {
    let mut line = Vec::new();
    item.show(&mut line);
    line.into()
}

/// What `DISPLAY` writes for `ABS` of an item, which keeps the item's PICTURE.
pub fn shown_abs<T: Show + Store + Numeric>(mut item: T) -> TextBuf {
    item.set(super::abs(item.clone()));
    displayed(item)
}

/// What `DISPLAY` writes for `MAX`, `MIN` or `MEDIAN`: the text of the argument that is the result, if one is.
pub fn shown_among<'a>(
    result: impl Numeric,
    arguments: impl IntoIterator<Item = Number>,
    texts: impl IntoIterator<Item = &'a [u8]>,
    decimal_comma: bool,
) -> TextBuf {
    let chosen = arguments.into_iter().zip(texts).find(|(argument, _)| *argument == result);
    chosen.map_or_else(|| shown(result, decimal_comma), |(_, text)| text.into())
}

/// What `DISPLAY` writes for a numeric item with `--set pretty-display=no`: all the stored digits, and no point.
pub fn unedited<const SIZE: usize, const FORMAT: u64>(item: NumberField<SIZE, FORMAT>) -> TextBuf {
    let mut line = Vec::new();
    crate::field::codec::show_unedited(item.stored_bytes(), cobol_picture::Format::from_bits(FORMAT), &mut line);
    line.into()
}

/// As many spaces as `DISPLAY` writes characters for an item.
pub fn blanked(item: impl Show) -> TextBuf {
    vec![b' '; displayed(item).len()].into()
}

/// Like [`unedited`], but a binary item shows all the digits that its bytes can hold.
pub fn stored<const SIZE: usize, const FORMAT: u64>(item: NumberField<SIZE, FORMAT>) -> TextBuf {
    let (mut line, mut format) = (Vec::new(), cobol_picture::Format::from_bits(FORMAT));
    if format.encoding == cobol_picture::Encoding::Binary {
        format.encoding = cobol_picture::Encoding::WideBinary;
    }
    crate::field::codec::show_unedited(item.stored_bytes(), format, &mut line);
    line.into()
}

/// What IBM's `DISPLAY` writes: a zoned item as it is, and any other as digits, of which the last may hold a minus.
pub fn overpunched<const SIZE: usize, const FORMAT: u64>(item: NumberField<SIZE, FORMAT>) -> TextBuf {
    let (format, shown) = (cobol_picture::Format::from_bits(FORMAT), unedited(item));
    let mut digits = match (format.encoding, &shown[..]) {
        (cobol_picture::Encoding::Zoned, _) => return item.stored_bytes().into(),
        (_, [b'+' | b'-', digits @ ..]) if !format.is_floating() => digits.to_vec(),
        _ => return shown,
    };
    if let Some(last) = digits.last_mut().filter(|_| shown[0] == b'-') {
        let signs = cobol_picture::Signs::Ebcdic;
        *last = cobol_picture::Conventions { signs, ..format.conventions }.with_sign(*last & 0xF, true);
    }
    digits.into()
}

/// An integer as [`stored`] shows a signed binary item of four bytes.
pub fn fullword(value: impl Numeric) -> TextBuf {
    format!("{:+011}", value.int()).into()
}

/// A number without padding, to at most 18 places.
pub fn shown_plainly(value: impl Numeric) -> TextBuf {
    let text = value.number().to_string();
    match text.split_once('.').map(|(whole, places)| (whole, places[..places.len().min(18)].trim_end_matches('0'))) {
        None => text.into(),
        Some((whole, "")) => whole.to_owned().into(),
        Some((whole, places)) => format!("{whole}.{places}").into(),
    }
}

/// The same without a zero before the point.
pub fn shown_barely(value: impl Numeric) -> TextBuf {
    let text = shown_plainly(value);
    match &text[..] {
        [b'0', rest @ ..] if !rest.is_empty() => rest.into(),
        [b'-', b'0', rest @ ..] => [b"-", rest].concat().into(),
        _ => text,
    }
}

/// A number as Java shows a `double`: `9.0`, `1.0E100`.
pub fn shown_as_double(value: impl Numeric) -> TextBuf {
    let value = value.number().to_float();
    let with_point = |digits: &str| if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") };
    match format!("{value:E}").split_once('E') {
        None => value.to_string().replace("inf", "Infinity"),
        Some(_) if value == 0.0 || (1e-3..1e7).contains(&value.abs()) => with_point(&value.to_string()),
        Some((digits, exponent)) => format!("{}E{exponent}", with_point(digits)),
    }
    .into()
}
