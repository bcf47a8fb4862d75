//! External floating point: a PICTURE such as `+9.999E+99`.

use std::fmt;

use crate::{Description, Encoding, Format, Notation, Picture, SignPlace, Usage};

/// The characters of a number with an exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExternalFloat {
    /// The digits before the exponent.
    pub digits: u32,
    /// How many of them are decimal places.
    pub places: u32,
    /// Whether the point takes a character.
    pub has_point: bool,
    /// Whether a positive number shows `+`, and not a space, and whether a positive exponent does.
    pub shows_plus: (bool, bool),
}

impl ExternalFloat {
    pub const fn size(self) -> u32 {
        self.digits + self.has_point as u32 + 5
    }

    /// The three choices take the places of those that no floating-point item has.
    pub(crate) const fn format(self) -> Format {
        Format {
            encoding: Encoding::ExternalFloat,
            scale: self.places.cast_signed(),
            signed: true,
            sign: SignPlace { leading: self.shows_plus.0, separate: self.shows_plus.1 },
            machine_order: self.has_point,
            ..Format::zoned(self.digits)
        }
    }

    /// The shape of an item with that encoding.
    pub const fn of(format: Format) -> Self {
        let shows_plus = (format.sign.leading, format.sign.separate);
        Self { digits: format.digits, places: format.scale.unsigned_abs(), has_point: format.machine_order, shows_plus }
    }
}

/// Its PICTURE.
impl fmt::Display for ExternalFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, nines) = (|plus| if plus { '+' } else { '-' }, |count: u32| "9".repeat(count as usize));
        let (whole, places, point) =
            (nines(self.digits - self.places), nines(self.places), if self.has_point { '.' } else { 'V' });
        write!(f, "{}{whole}{point}{places}E{}99", sign(self.shows_plus.0), sign(self.shows_plus.1))
    }
}

impl Description {
    /// The item for a PICTURE in upper case, if that is one of external floating point.
    pub fn external_float(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once('E')?;
        let (digits, power) = (mantissa.strip_prefix(['+', '-'])?, exponent.strip_prefix(['+', '-'])?);
        let picture = Picture::parse(&digits.replace('.', "V"), Notation::default()).ok()?;
        let is_plain = digits.bytes().all(|byte| b"0123456789().V".contains(&byte)) && picture.size == picture.digits;
        let shape = ExternalFloat {
            digits: picture.digits,
            places: picture.scale.unsigned_abs(),
            has_point: digits.contains('.'),
            shows_plus: (mantissa.starts_with('+'), exponent.starts_with('+')),
        };
        let base = Self::without_picture(Usage::Float { bytes: 8 })?;
        (is_plain && matches!(power, "99" | "9(2)")).then_some(Self { usage: Usage::ExternalFloat(shape), ..base })
    }
}
