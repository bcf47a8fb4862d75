//! `JSON PARSE`.

use serde_json::Value;

use crate::{Alphanumeric, Decimal, TextBuf};

/// The values of `JSON-CODE`.
const MALFORMED: i64 = 100;
const UNSUITABLE: i64 = 104;
const NOTHING_MATCHED: i64 = 106;

/// The bits of `JSON-STATUS`.
const ITEM_UNMATCHED: i64 = 1;
const NAME_UNMATCHED: i64 = 2;
const FEWER_ELEMENTS: i64 = 8;
const MORE_ELEMENTS: i64 = 16;
const NULL: i64 = 32;

/// What picks a value: a name, in any letter case, or the number of an element. The empty name is the whole text.
pub trait Member {
    #[doc(hidden)]
    fn take(&self, from: &mut Value) -> Result<Value, i64>;
}

impl Member for &str {
    fn take(&self, from: &mut Value) -> Result<Value, i64> {
        if self.is_empty() {
            return Ok(std::mem::take(from));
        }
        let members = from.as_object_mut().ok_or(ITEM_UNMATCHED)?;
        let name = members.keys().find(|name| name.eq_ignore_ascii_case(self)).cloned();
        name.and_then(|name| members.remove(&name)).ok_or(ITEM_UNMATCHED)
    }
}

impl Member for i64 {
    fn take(&self, from: &mut Value) -> Result<Value, i64> {
        let element = usize::try_from(self - 1).ok().and_then(|index| from.get_mut(index));
        element.map(std::mem::take).ok_or(FEWER_ELEMENTS)
    }
}

/// A JSON text, from which a program takes the values that it has items for. After an error it gives no more.
#[derive(Debug, Default)]
pub struct JsonReader {
    /// The whole text, and the objects and arrays that have been entered.
    open: Vec<Value>,
    code: i64,
    status: i64,
    has_matched: bool,
}

impl JsonReader {
    /// Reads `text`, which is UTF-8 and may have spaces after it.
    pub fn new(text: impl Alphanumeric) -> Self {
        match serde_json::from_slice(text.characters()) {
            Ok(value) => Self { open: vec![value], ..Self::default() },
            Err(_) => Self { code: MALFORMED, ..Self::default() },
        }
    }

    /// Goes into an object, if there is one. [`leave`](Self::leave) must then follow.
    pub fn enter(&mut self, member: impl Member) -> bool {
        self.take(&member, |value| value.is_object().then_some(value)).map(|value| self.open.push(value)).is_some()
    }

    /// Goes into an array, if there is one. [`leave`](Self::leave) must then follow.
    pub fn enter_list(&mut self, member: impl Member) -> bool {
        self.take(&member, |value| value.is_array().then_some(value)).map(|value| self.open.push(value)).is_some()
    }

    /// Goes out of the object or array that was entered last.
    pub fn leave(&mut self) {
        match self.open.pop() {
            Some(Value::Object(rest)) if !rest.is_empty() => self.status |= NAME_UNMATCHED,
            Some(Value::Array(rest)) if !rest.iter().all(Value::is_null) => self.status |= MORE_ELEMENTS,
            _ => {}
        }
    }

    /// A string, or the characters of a number.
    pub fn text(&mut self, member: impl Member) -> Option<TextBuf> {
        let text = self.take(&member, characters)?;
        self.has_matched = true;
        Some(text.into())
    }

    /// A number, or a string that holds one, without an exponent.
    pub fn number(&mut self, member: impl Member) -> Option<TextBuf> {
        let text = self.take(&member, |value| {
            let text = characters(value)?.trim().to_string();
            let digits = text.strip_prefix(['+', '-']).unwrap_or(&text).replacen('.', "", 1);
            if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
                return Some(text);
            }
            Decimal::from_scientific(&text).ok().map(|number| number.to_string())
        })?;
        self.has_matched = true;
        Some(text.into())
    }

    /// `JSON-CODE`: 100 for text that is not JSON, 104 for a value of the wrong kind, 106 if no item took a value.
    pub fn code(&self) -> i64 {
        if self.code == 0 && !self.has_matched { NOTHING_MATCHED } else { self.code }
    }

    /// `JSON-STATUS`: the sum of 1 for an item without a value, 2 for a value without an item, 8 and 16 for an array
    /// that is shorter or longer than its table, and 32 for a null.
    pub fn status(&self) -> i64 {
        self.status
    }

    fn take<T>(&mut self, member: &impl Member, convert: impl FnOnce(Value) -> Option<T>) -> Option<T> {
        let lack = match member.take(self.open.last_mut().filter(|_| self.code == 0)?) {
            Ok(Value::Null) => NULL,
            Ok(value) => {
                let converted = convert(value);
                self.code = if converted.is_some() { 0 } else { UNSUITABLE };
                return converted;
            }
            Err(lack) => lack,
        };
        self.status |= lack;
        None
    }
}

fn characters(value: Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}
