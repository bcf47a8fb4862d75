//! The phrases of a `DISPLAY` or an `ACCEPT`, and the clauses of a screen entry.

use std::time::Duration;

use super::Style;
use crate::{Alphanumeric, Numeric, Show};

/// No position or size goes beyond this, so that sums of them cannot overflow, and no loop over them is long.
const MOST: i64 = 9_999;

/// Where something is shown or typed, and how. [`at`] and [`here`] start one, and each method adds a phrase.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    /// From 1. Zero stands for that of the cursor.
    pub(super) line: i64,
    pub(super) column: i64,
    pub(super) size: Option<i64>,
    pub(super) lines: Option<i64>,
    pub(super) style: Style,
    pub(super) scroll: i64,
    pub(super) prompt: Option<u8>,
    pub(super) offset: i64,
    pub(super) cursor: Option<(i64, i64)>,
    pub(super) timeout: Option<Duration>,
    pub(super) window: Option<u64>,
    /// The thread whose messages end an `ACCEPT`, or [any](crate::thread::any).
    pub(super) sender: Option<i64>,
    pub(super) titles: Vec<Title>,
    /// The colours that become those of the window.
    pub(super) lasting: Style,
    pub(super) flags: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Title {
    pub text: Vec<u8>,
    pub is_below: bool,
    pub side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Center,
    Right,
}

impl Side {
    /// How much of `room` comes before the text.
    pub fn before(self, room: i64) -> i64 {
        match self {
            Self::Left => 0,
            Self::Center => room.max(0) / 2,
            Self::Right => room.max(0),
        }
    }
}

fn bounded(value: impl Numeric) -> i64 {
    value.int().clamp(-MOST, MOST)
}

/// The line and column in 4 or 6 digits.
fn halves(digits: &[u8]) -> (i64, i64) {
    let number = |half: &[u8]| half.iter().fold(0, |sum, digit| (sum * 10 + i64::from(digit & 0xF)).min(MOST));
    let (line, column) = digits.split_at(digits.len() / 2);
    (number(line), number(column))
}

/// At a line and a column of the current window, which count from 1. Zero stands for that of the cursor.
pub fn at(line: impl Numeric, column: impl Numeric) -> Options {
    Options { line: bounded(line), column: bounded(column), ..Options::default() }
}

/// How many lines lie before the position in 4 or 6 digits.
pub fn lines_before(digits: impl Alphanumeric) -> i64 {
    halves(digits.characters()).0.max(1) - 1
}

/// How many columns do.
pub fn columns_before(digits: impl Alphanumeric) -> i64 {
    halves(digits.characters()).1.max(1) - 1
}

/// At the cursor.
pub fn here() -> Options {
    Options::default()
}

macro_rules! flags {
    ($($flag:ident $method:ident $doc:literal,)*) => {
        #[derive(Clone, Copy)]
        pub(super) enum Flag {
            $($flag,)*
        }

        impl Options {$(
            #[doc = $doc]
            pub fn $method(self) -> Self {
                self.with(Flag::$flag, true)
            }
        )*}
    };
}

flags! {
    Bell bell "Rings the bell first.",
    BlankScreen blank_screen "Clears the window first, and makes these colours its own.",
    BlankLine blank_line "Clears the line first.",
    EraseLine erase_line "First clears from the place to the end of its line.",
    EraseScreen erase_screen "First clears from the place to the end of the window.",
    Advancing advancing "Ends with the cursor at the start of the next line.",
    NextLine next_line "With a column but no line, goes to the line below the cursor, unless it clears the window.",
    Same same "Keeps the look of the characters that are there.",
    Left left "Drops the spaces around the text, and puts it at the left of the size.",
    Right right "Drops the spaces around the text, and puts it at the right of the size.",
    Centered centered "Drops the spaces around the text, and puts it in the middle of the size.",
    Repeated repeated "Repeats the text to fill the size.",
    Auto auto "Leaves the field when it is full.",
    Secure secure "Shows an asterisk for each character.",
    Hidden no_echo "Shows nothing of what is typed.",
    Required required "The field may not be left empty, nor zero.",
    Full full "The field must be empty or full.",
    Update update "The field starts with the value given, and not empty.",
    Upper upper "Takes letters as capitals.",
    Lower lower "Takes letters as small ones.",
    ZeroFill zero_fill "Turns the spaces at the end into zeros.",
    NumericFill numeric_fill "Moves text that is all digits to the right, after zeros.",
    Justified justified "Moves what was typed to the right.",
    Protected protected "The field is passed over.",
    DecimalComma decimal_comma "The decimal point is a comma.",
    FunctionKeys function_keys "A function key ends the input.",
    OtherKeys other_keys "So do Escape, the page keys, control keys, and an arrow that leads out of the fields.",
    TabEnds tab_ends "So does Tab in the last field.",
    ByPosition by_position "Tab goes through the fields from top to bottom, and not in the order that they were given.",
    Before before_procedure "[`Form::advance`](super::Form::advance) returns before the cursor enters the field.",
    After after_procedure "[`Form::advance`](super::Form::advance) returns when the cursor leaves the field.",
    OnException exception_procedure "[`Form::advance`](super::Form::advance) returns at an exception in the field.",
    Boxed boxed "Draws a box around the window.",
    Shadow shadow "Draws a shadow beside the window.",
    NoScroll no_scroll "The window does not scroll at its last line.",
    NoWrap no_wrap "Text is cut at the right edge of the window.",
    PopUp pop_up "What the window covers is kept, to be shown again when it is closed.",
}

macro_rules! looks {
    ($($field:ident $doc:literal,)*) => {
        impl Options {$(
            #[doc = $doc]
            pub fn $field(mut self) -> Self {
                self.style.$field = true;
                self
            }
        )*}
    };
}

looks! {
    highlight "Brighter.",
    lowlight "Dimmer.",
    underline "With a line below.",
    overline "With a line above.",
    blink "Blinking.",
    reverse "With the two colours exchanged.",
}

impl Options {
    pub(super) fn has(&self, flag: Flag) -> bool {
        self.flags & 1 << flag as u8 != 0
    }

    pub(super) fn with(mut self, flag: Flag, on: bool) -> Self {
        self.flags = self.flags & !(1 << flag as u8) | u64::from(on) << flag as u8;
        self
    }

    pub(super) fn side(&self) -> Option<Side> {
        let sides = [(Flag::Left, Side::Left), (Flag::Right, Side::Right), (Flag::Centered, Side::Center)];
        sides.into_iter().find(|side| self.has(side.0)).map(|side| side.1)
    }

    /// At the line and column in the two halves of 4 or 6 digits.
    pub fn position(mut self, digits: impl Alphanumeric) -> Self {
        (self.line, self.column) = halves(digits.characters());
        self
    }

    /// In this many columns. Zero changes nothing.
    pub fn size(self, columns: impl Numeric) -> Self {
        Self { size: Some(bounded(columns)).filter(|&size| size > 0), ..self }
    }

    /// In this many lines. Zero changes nothing.
    pub fn lines(self, lines: impl Numeric) -> Self {
        Self { lines: Some(bounded(lines)).filter(|&lines| lines > 0), ..self }
    }

    /// In one of the colours of [`Style`].
    pub fn foreground(mut self, color: impl Numeric) -> Self {
        self.style.foreground = u8::try_from(color.int()).ok().filter(|&color| color < 16);
        self
    }

    /// On one of the colours of [`Style`].
    pub fn background(mut self, color: impl Numeric) -> Self {
        self.style.background = u8::try_from(color.int()).ok().filter(|&color| color < 16);
        self
    }

    /// `COLOR`: a sum of 1 to 16 for the text, 32 to 256 for the background, and from 1,024 on the attributes.
    pub fn color(mut self, sum: impl Numeric) -> Self {
        let sum = sum.int().max(0);
        let (style, has) = (&mut self.style, |bit: i64| sum & bit != 0);
        style.foreground = ((sum & 31) as u8).checked_sub(1).filter(|&color| color < 16).or(style.foreground);
        style.background = ((sum >> 5 & 31) as u8).checked_sub(1).filter(|&color| color < 16).or(style.background);
        style.background = style.background.map(|color| color | u8::from(has(131_072)) << 3);
        style.reverse |= has(1_024);
        style.lowlight = has(2_048) || style.lowlight && !has(4_096);
        style.highlight = has(4_096) || style.highlight && !has(2_048);
        style.underline |= has(8_192);
        style.blink |= has(16_384);
        if has(32_768) { self.protected() } else { self }
    }

    /// With the attributes of `more` too, unless `state` is zero.
    pub fn and_if(self, state: impl Numeric, more: Self) -> Self {
        let Style { underline, overline, blink, .. } = self.style;
        let mut style = more.style.over(self.style);
        (style.underline, style.overline, style.blink) =
            (style.underline | underline, style.overline | overline, style.blink | blink);
        if state.int() == 0 { self } else { Self { style, flags: self.flags | more.flags, ..self } }
    }

    /// The field is passed over if `state` is zero.
    pub fn enabled(self, state: impl Numeric) -> Self {
        if state.int() == 0 { self.protected() } else { self }
    }

    /// First moves the contents of the window up.
    pub fn scroll_up(self, lines: impl Numeric) -> Self {
        Self { scroll: self.scroll + bounded(lines).max(0), ..self }
    }

    /// First moves the contents of the window down.
    pub fn scroll_down(self, lines: impl Numeric) -> Self {
        Self { scroll: self.scroll - bounded(lines).max(0), ..self }
    }

    /// Marks the empty end of the field with this character while it is filled in.
    pub fn prompt(self, character: impl Alphanumeric) -> Self {
        Self { prompt: character.characters().first().copied(), ..self }
    }

    /// Starts at this character of the field, counting from 1.
    pub fn offset(self, offset: impl Numeric) -> Self {
        Self { offset: bounded(offset), ..self }
    }

    /// Starts at the line and column in these 4 or 6 digits, if a field is there.
    pub fn cursor(self, digits: impl Alphanumeric) -> Self {
        Self { cursor: Some(halves(digits.characters())), ..self }
    }

    /// Ends the input if no key is pressed in this many hundredths of a second. A negative number changes nothing.
    pub fn before_time(self, hundredths: impl Numeric) -> Self {
        let timeout = u64::try_from(hundredths.int()).ok().map(|time| Duration::from_millis(time.saturating_mul(10)));
        Self { timeout, ..self }
    }

    /// The same in seconds, where zero changes nothing.
    pub fn timeout(self, seconds: impl Numeric) -> Self {
        let hundredths = (seconds.number() * 100).int();
        self.before_time(if hundredths > 0 { hundredths } else { -1 })
    }

    /// Ends the input when a message from this thread is waiting. It may be [any](crate::thread::any).
    pub fn allowing_messages(self, thread: impl Numeric) -> Self {
        Self { sender: Some(thread.int()), ..self }
    }

    /// In this floating window, and not in the current one.
    pub fn upon(self, window: impl Show) -> Self {
        Self { window: Some(handle_in(window)), ..self }
    }

    /// With a title in the middle of the top line. The methods after this one move it.
    pub fn title(mut self, text: impl Alphanumeric) -> Self {
        self.titles.push(Title {
            text: text.characters().trim_ascii_end().into(),
            is_below: false,
            side: Side::Center,
        });
        self
    }

    fn with_title(mut self, change: impl FnOnce(&mut Title)) -> Self {
        self.titles.last_mut().map(change);
        self
    }

    /// Moves the last title to the bottom line.
    pub fn title_below(self) -> Self {
        self.with_title(|title| title.is_below = true)
    }

    /// Moves the last title to the left.
    pub fn title_left(self) -> Self {
        self.with_title(|title| title.side = Side::Left)
    }

    /// Moves the last title to the right.
    pub fn title_right(self) -> Self {
        self.with_title(|title| title.side = Side::Right)
    }

    /// `CONTROL VALUE`: a sum of 1 for a box, 2 for a shadow, 4 for no scrolling, 8 for no wrapping and 16 for reverse.
    pub fn control_value(self, sum: impl Numeric) -> Self {
        let (sum, phrases) = (sum.int(), [Self::boxed, Self::shadow, Self::no_scroll, Self::no_wrap, Self::reverse]);
        (0..).zip(phrases).filter(|(bit, _)| sum >> bit & 1 == 1).fold(self, |options, (_, phrase)| phrase(options))
    }

    /// `CONTROL`: phrases as text, with commas between them. Unknown ones are passed over.
    pub fn control(self, phrases: impl Alphanumeric) -> Self {
        let text = String::from_utf8_lossy(phrases.characters()).to_ascii_uppercase().replace(' ', "");
        text.split(',').fold(self, Self::controlled)
    }

    fn controlled(mut self, phrase: &str) -> Self {
        const COLORS: [&str; 8] = ["BLACK", "BLUE", "GREEN", "CYAN", "RED", "MAGENTA", "BROWN", "WHITE"];
        let color = |name: &str| COLORS.iter().position(|it| *it == name).map(|number| number as u8);
        let only = |options: Self, all: [Flag; 3], chosen: Option<usize>| {
            (0..).zip(all).fold(options, |options, (index, flag)| options.with(flag, chosen == Some(index)))
        };
        let (erasing, sides) =
            ([Flag::BlankScreen, Flag::EraseLine, Flag::EraseScreen], [Flag::Left, Flag::Right, Flag::Centered]);
        let (word, on) = phrase.strip_prefix("NO").map_or((phrase, true), |word| (word, false));
        match word.split_once('=').unwrap_or((word, "")) {
            ("ERASE", _) => return only(self, erasing, on.then_some(0)),
            ("ERASEEOL", _) => return only(self, erasing, Some(1)),
            ("ERASEEOS", _) => return only(self, erasing, Some(2)),
            ("LEFT" | "RIGHT" | "CENTERED" | "JUST", _) => {
                return only(self, sides, ["LEFT", "RIGHT", "CENTERED"].iter().position(|side| *side == word));
            }
            ("BEEP" | "BELL", _) => return self.with(Flag::Bell, on),
            ("TAB", _) => return self.with(Flag::Auto, !on),
            ("UPDATE", _) => return self.with(Flag::Update, on),
            ("ECHO", _) => return self.with(Flag::Hidden, !on),
            ("OFF", _) => return self.with(Flag::Hidden, on),
            ("UPPER", _) => return self.with(Flag::Upper, on).with(Flag::Lower, false),
            ("LOWER", _) => return self.with(Flag::Lower, on).with(Flag::Upper, false),
            ("SAME", _) => return self.with(Flag::Same, on),
            ("HIGH" | "LOW" | "STANDARD", _) => {
                (self.style.highlight, self.style.lowlight) = (word == "HIGH", word == "LOW")
            }
            ("HIGHLIGHT", _) => self.style.highlight = on,
            ("LOWLIGHT", _) => self.style.lowlight = on,
            ("BLINK", _) => self.style.blink = on,
            ("REVERSE", _) => self.style.reverse = on,
            ("UNDERLINE" | "UNDERLINED", _) => self.style.underline = on,
            ("PROMPT", _) => self.prompt = on.then_some(b'_'),
            ("FCOLOR", name) => self.lasting.foreground = color(name),
            ("BCOLOR", name) => self.lasting.background = color(name),
            _ => {}
        }
        self
    }
}

/// The handle of a window that an item holds.
pub(super) fn handle_in(item: impl Show) -> u64 {
    let mut text = Vec::new();
    item.show(&mut text);
    text.iter()
        .filter(|byte| byte.is_ascii_digit())
        .fold(0u64, |sum, digit| sum.wrapping_mul(10).wrapping_add((digit & 15).into()))
}
