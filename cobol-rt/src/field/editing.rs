//! Editing a number for print, and reading it back.

use cobol_picture::{Cell, Editing, Format, Role};

use super::codec;
use super::store::Overflow;
use crate::number::{Constant, Integer, Number, Rounding};

/// The most digits of an item that has room to look at one more on each side.
pub(super) const MOST_PEEKING: u32 = 36;

/// All that editing needs to know of a PICTURE. It is worked out as the program compiles.
pub(super) struct Plan {
    pub cells: &'static [Cell],
    pub editing: Editing,
}

impl Plan {
    /// Edits the result of arithmetic, in units of the item's last digit, and tells whether it fitted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store(&self, out: &mut [u8], units: Integer, overflow: Overflow) -> bool {
        let count = self.editing.format.digits;
        let negative = units.is_negative();
        let mut digits = [0; 40];
        let fits = codec::write(&mut digits[1..=count as usize], Format::zoned(count), units, false, overflow);
        if digits[1] != 0 {
            (digits[0], digits[count as usize + 1]) = (b'0', b'0');
            self.edit(out, &digits, negative);
        }
        fits
    }

    /// The source of a MOVE in units of the item's last digit, or of one more place if it has that, and which.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn moved_units(&self, value: Number) -> (Integer, bool) {
        let Format { digits, scale, .. } = self.editing.format;
        let has_extra_place = value.scale > scale && digits <= MOST_PEEKING;
        (value.rescaled(scale + i32::from(has_extra_place), Rounding::Truncation), has_extra_place)
    }

    /// Edits what [`moved_units`](Self::moved_units) gave.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn receive(&self, out: &mut [u8], units: Integer, has_extra_place: bool) {
        let count = self.editing.format.digits;
        if count > MOST_PEEKING {
            self.store(out, units, Overflow::Cut);
            return;
        }
        let negative = units.is_negative();
        let mut digits = [b'0'; 40];
        let units = units.shifted(u32::from(!has_extra_place));
        codec::write(&mut digits[..count as usize + 2], Format::zoned(count + 2), units, false, Overflow::Cut);
        self.edit(out, &digits, negative);
    }

    /// `digits` has one more digit on each side than the item shows. GnuCOBOL lets a sign or currency symbol at
    /// either end see that digit: if it is not zero, neither is the value, and no zero after it is suppressed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edit(&self, out: &mut [u8], digits: &[u8; 40], negative: bool) {
        let Editing { format, fill, floating, blank_when_zero } = self.editing;
        let count = format.digits as usize;
        let is_sign =
            |cell: &Cell| cell.role == Role::Sign || (cell.role == Role::IfNegative && cell.character == b'-');
        let is_currency = |cell: &Cell| cell.role == Role::Fixed && !matches!(cell.character, b'0' | b'/' | b' ');
        let sees_before =
            (floating != 0 || is_sign(&self.cells[0]) || is_currency(&self.cells[0])) && digits[0] != b'0';
        let sees_after = is_sign(&self.cells[out.len() - 1]) && digits[count + 1] != b'0';
        let zero = !sees_before && !sees_after && digits[1..=count].iter().all(|&digit| digit == b'0');
        if zero && blank_when_zero {
            for (byte, cell) in out.iter_mut().zip(self.cells) {
                *byte = if fill == b'*' && cell.role == Role::Point { cell.character } else { fill };
            }
            return;
        }
        let negative = negative && !zero;
        let (mut next, mut suppressing, mut float_at) = (1, !sees_before, 0);
        let first_digit = self.cells.iter().position(|cell| matches!(cell.role, Role::Data | Role::Suppressed));
        for (at, (byte, cell)) in out.iter_mut().zip(self.cells).enumerate() {
            let digit = digits[next];
            next += usize::from(matches!(cell.role, Role::Data | Role::Suppressed));
            suppressing &= match cell.role {
                Role::Data | Role::Point => false,
                Role::Suppressed => digit == b'0',
                _ => true,
            };
            *byte = match cell.role {
                Role::Separator if fill == b'*' && cell.character == b' ' && Some(at) < first_digit => b' ',
                Role::Suppressed | Role::Separator if suppressing => {
                    float_at = at;
                    fill
                }
                Role::FloatHead => {
                    float_at = at;
                    fill
                }
                Role::Data | Role::Suppressed => digit,
                Role::Sign if negative => b'-',
                Role::IfNegative if !negative => b' ',
                Role::Separator | Role::Fixed | Role::Point | Role::Sign | Role::IfNegative => cell.character,
            };
        }
        match floating {
            0 => {}
            b'+' | b'-' if negative => out[float_at] = b'-',
            b'-' => {}
            symbol => out[float_at] = symbol,
        }
    }

    /// De-editing: the number that the item shows. As in GnuCOBOL, an inserted zero is one of its digits.
    pub(super) fn value(&self, text: &[u8]) -> Constant {
        let (mut units, mut negative, mut is_fraction, mut scale) = (0i128, false, false, self.editing.format.scale);
        for (&byte, cell) in text.iter().zip(self.cells) {
            negative |= byte == b'-' || (cell.role == Role::IfNegative && byte == cell.character && byte != b' ');
            is_fraction |= cell.role == Role::Point;
            let is_inserted_zero = cell.role == Role::Fixed && cell.character == b'0' && units < 10i128.pow(36);
            scale += i32::from(is_inserted_zero && is_fraction);
            if is_inserted_zero || matches!(cell.role, Role::Data | Role::Suppressed) {
                units = units.wrapping_mul(10) + i128::from(if byte.is_ascii_digit() { byte - b'0' } else { 0 });
            }
        }
        Constant::new(if negative { -units } else { units }, scale)
    }
}

/// Edits text: its characters fill the data positions from the left.
pub(super) fn edit_text(out: &mut [u8], cells: &[Cell], text: &[u8], repeats: bool) {
    let mut characters = text.iter().copied().cycle().take(if repeats { usize::MAX } else { text.len() });
    for (byte, cell) in out.iter_mut().zip(cells) {
        *byte = if cell.role == Role::Data { characters.next().unwrap_or(b' ') } else { cell.character };
    }
}
