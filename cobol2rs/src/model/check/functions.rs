//! Intrinsic functions.

use std::time::{SystemTime, UNIX_EPOCH};

use cobol_picture::Usage;
use cobol_rt::function;

use super::Checker;
use super::scope::{nearest, undefined};
use crate::model::intrinsics::{INTRINSICS, Intrinsic, Parameter};
use crate::model::{Argument, Class, Decimal, Expr, Host, ItemId, Listed, Local, LocalKind, Place, Routine};
use crate::syntax::{Node, Rule};

/// The functions that are no call of the `function` module. The translator knows the value of most.
pub(super) const STATIC_FUNCTIONS: &[&str] = &[
    "BYTE-LENGTH",
    "CURRENCY-SYMBOL",
    "HIGHEST-ALGEBRAIC",
    "LENGTH",
    "LENGTH-AN",
    "LOWEST-ALGEBRAIC",
    "MODULE-CALLER-ID",
    "MODULE-DATE",
    "MODULE-FORMATTED-DATE",
    "MODULE-ID",
    "MODULE-SOURCE",
    "MODULE-TIME",
    "MONETARY-DECIMAL-POINT",
    "MONETARY-THOUSANDS-SEPARATOR",
    "NUMERIC-DECIMAL-POINT",
    "NUMERIC-THOUSANDS-SEPARATOR",
    "WHEN-COMPILED",
];

/// The time of translation in UTC, as CURRENT-DATE would give it. `SOURCE_DATE_EPOCH` fixes it.
pub(super) fn when_compiled() -> String {
    const END_OF_YEAR_9999: u64 = 253_402_300_799;
    let now = || SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs());
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|fixed| fixed.parse().ok());
    let seconds = fixed.unwrap_or_else(now).min(END_OF_YEAR_9999);
    let date = function::date_of_integer(function::integer_of_date(19_700_101) + seconds / 86_400);
    format!("{date:08}{:02}{:02}{:02}00+0000", seconds / 3_600 % 24, seconds / 60 % 60, seconds % 60)
}

/// Such a time as `Dec 25 2026 08:30:00`.
fn formatted_date(time: &str) -> String {
    let month = time[4..6].parse::<usize>().unwrap_or(1) * 3;
    let name = &"JanFebMarAprMayJunJulAugSepOctNovDec"[month - 3..month];
    format!("{name} {} {} {}:{}:{}", &time[6..8], &time[..4], &time[8..10], &time[10..12], &time[12..14])
}

const TAKE_INTEGERS: [&str; 6] =
    ["CHAR", "DATE-OF-INTEGER", "DAY-OF-INTEGER", "FACTORIAL", "INTEGER-OF-DATE", "INTEGER-OF-DAY"];

impl Checker<'_> {
    pub(super) fn is_bare_function(&self, name: &str) -> bool {
        let bare = &self.scope().bare_functions;
        let exists = STATIC_FUNCTIONS.contains(&name) || INTRINSICS.iter().any(|intrinsic| intrinsic.name == name);
        exists && (bare.contains(name) || bare.contains("ALL") || self.model.profile.bare_functions)
    }

    pub(super) fn function(&mut self, node: &Node<'_>) -> Option<Expr> {
        let mut lists: Vec<&Node<'_>> = node.all(Rule::parentheses).collect();
        let part = lists.pop_if(|last| last.has(":"));
        self.require(lists.len() <= 1, node.span(), "there are too many parentheses after this function")?;
        let arguments = lists.first().map_or(&[][..], |list| &list.children);
        let is_named = node.has("FUNCTION") || node.rule != Rule::function || self.is_bare_function(&node.word());
        self.require(is_named, node.span(), "FUNCTION must stand before this name, unless the REPOSITORY has it")?;
        if let Some(function) = self.user_function(&node.first().word()) {
            return self.invoke(function, node.first(), arguments, part);
        }
        let value = self.apply(node.first(), arguments)?;
        let Some(part) = part else { return Some(value) };
        self.require(
            self.model.class_of(&value) == Class::TEXT,
            part.span(),
            "only a function that gives text can have a part taken",
        )?;
        Some(Expr::PartOf(Box::new(value), Box::new(self.part(part, None)?)))
    }

    fn apply(&mut self, name: &Node<'_>, arguments: &[Node<'_>]) -> Option<Expr> {
        if let Some(value) = self.vendor_function(name, arguments) {
            return value;
        }
        let mut word = name.word();
        if STATIC_FUNCTIONS.contains(&&*word) {
            return self.static_function(name, arguments);
        }
        let mut arguments = arguments;
        if let Some(side) = arguments.last().filter(|last| last.rule == Rule::trim_side && word == "TRIM") {
            word = format!("TRIM {}", side.word());
            arguments.split_off_last();
        }
        let added =
            if self.model.profile.extensions.enabled { crate::model::intrinsics::vendor::FUNCTIONS } else { &[] };
        let candidates: Vec<&'static Intrinsic> =
            INTRINSICS.iter().chain(added).filter(|intrinsic| intrinsic.name == word).collect();
        if candidates.is_empty() {
            self.diagnostics.push(undefined(
                name,
                &format!("FUNCTION {word}"),
                nearest(&word, INTRINSICS.iter().map(|it| it.name)),
            ));
            return None;
        }
        let takes_bytes = ["DISPLAY-OF", "HEX-OF", "BIT-OF"].contains(&&*word);
        let values = self.each(arguments, |this, node| this.listed(node, takes_bytes))?;
        let strict = candidates.iter().find_map(|intrinsic| self.fit(intrinsic, &values, false));
        match strict.or_else(|| candidates.iter().rev().find_map(|intrinsic| self.fit(intrinsic, &values, true))) {
            Some(call) => {
                self.enforce_arguments(name, arguments, &values);
                Some(call)
            }
            None => self.unsuitable(name, &candidates, values.len()),
        }
    }

    /// An argument. If the function `takes_bytes`, a national literal stands for its UTF-16.
    fn listed(&mut self, node: &Node<'_>, takes_bytes: bool) -> Option<Listed> {
        self.require(node.rule == Rule::arithmetic, node.span(), format!("unexpected `{}`", node.text()))?;
        let outer = self.procedure.counters.replace(Vec::new());
        let national = node.children.first().and_then(super::national::literal_bytes).filter(|_| takes_bytes);
        let value = national.map(Expr::Text).or_else(|| self.operand(node));
        let counters = std::mem::replace(&mut self.procedure.counters, outer).unwrap_or_default();
        Some(Listed { counters, value: value? })
    }

    /// The subscript ALL, which becomes a counter of the argument that it is in.
    pub(super) fn every_element(&mut self, node: &Node<'_>, table: ItemId) -> Option<Expr> {
        let count = self.element_count(&Place {
            subscripts: vec![Expr::integer(1); self.model.tables_of(table).len() - 1],
            ..Place::of(table)
        });
        let Some(counters) = self.procedure.counters.as_mut().filter(|_| node.rule == Rule::every_element) else {
            return self.refuse(node.span(), format!("`{}` cannot be a subscript here", node.text()));
        };
        let local = Self::loop_counter(counters.len());
        counters.push((local.clone(), count));
        Some(Expr::Local(local))
    }

    pub(super) fn loop_counter(depth: usize) -> Local {
        let name = ["i", "j", "k"].get(depth).map_or_else(|| format!("i{}", depth + 1), |&name| name.into());
        Local { name, kind: LocalKind::Integer }
    }

    /// How many elements of a table are in use.
    pub(super) fn element_count(&self, table: &Place) -> Expr {
        let depending = self.model[table.item].occurs.as_ref().and_then(|occurs| occurs.depending);
        depending.map_or_else(|| Expr::Capacity(table.clone()), Expr::field)
    }

    /// The call, if the values suit the parameters. If `lenient`, a number suits text.
    fn fit(&self, intrinsic: &'static Intrinsic, mut values: &[Listed], lenient: bool) -> Option<Expr> {
        let convert = |listed: &Listed, numeric: bool| {
            let value = match (numeric, self.model.class_of(&listed.value) == Class::NUMERIC) {
                (true, false) if intrinsic.name.starts_with("CONTENT-") && self.model.is_number(&listed.value) => {
                    listed.value.clone()
                }
                (true, true) if TAKE_INTEGERS.contains(&intrinsic.name) => {
                    self.rounded_if_floating(listed.value.clone())
                }
                (true, true) => listed.value.clone(),
                (false, is_numeric) if lenient || !is_numeric => self.bytes(listed.value.clone()),
                _ => return None,
            };
            Some(Listed { value, counters: listed.counters.clone() })
        };
        let one =
            |listed: &Listed, numeric| convert(listed, numeric).filter(|it| it.counters.is_empty()).map(|it| it.value);
        let mut arguments = Vec::new();
        for &parameter in intrinsic.parameters {
            let numeric = matches!(parameter, Parameter::Number | Parameter::OptionalNumber | Parameter::Numbers);
            arguments.push(match parameter {
                Parameter::Number | Parameter::Text => Argument::One(one(values.split_off_first()?, numeric)?),
                Parameter::OptionalNumber | Parameter::OptionalText => match values.split_off_first() {
                    Some(value) => Argument::Optional(Some(one(value, numeric)?)),
                    None => Argument::Optional(None),
                },
                Parameter::Numbers | Parameter::Texts => {
                    values.first()?;
                    Argument::List(
                        std::mem::take(&mut values)
                            .iter()
                            .map(|value| convert(value, numeric))
                            .collect::<Option<_>>()?,
                    )
                }
                Parameter::DecimalComma => Argument::Flag(self.scope().notation.decimal_comma),
                Parameter::Currency => Argument::Byte(self.scope().notation.currency),
            });
        }
        if intrinsic.collates() {
            arguments.splice(..0, self.scope().collation.map(Argument::Alphabet));
        }
        values.is_empty().then(|| self.with_codes(intrinsic, arguments))
    }

    fn static_function(&mut self, name: &Node<'_>, arguments: &[Node<'_>]) -> Option<Expr> {
        let word = name.word();
        match (word.as_str(), arguments) {
            ("MODULE-ID", []) => Some(Expr::text(&self.model[self.program].name)),
            ("WHEN-COMPILED", []) => Some(Expr::text(&when_compiled())),
            ("MODULE-CALLER-ID", []) => Some(const { &Routine::of(Host::Run, "caller_name") }.value([])),
            ("MODULE-SOURCE", []) => Some(Expr::text(&self.model[self.program].source)),
            ("MODULE-DATE", []) => self.number(&when_compiled()[..8], name.span()),
            ("MODULE-TIME", []) => self.number(&when_compiled()[8..14], name.span()),
            ("MODULE-FORMATTED-DATE", []) => Some(Expr::text(&formatted_date(&when_compiled()))),
            ("CURRENCY-SYMBOL", []) => Some(Expr::Text(vec![self.scope().notation.currency])),
            ("NUMERIC-DECIMAL-POINT" | "MONETARY-DECIMAL-POINT", []) => Some(Expr::text(".")),
            ("NUMERIC-THOUSANDS-SEPARATOR" | "MONETARY-THOUSANDS-SEPARATOR", []) => Some(Expr::text(",")),
            ("LENGTH" | "LENGTH-AN" | "BYTE-LENGTH", [only]) if only.children.len() == 1 => {
                let (bytes, is_national) = match super::national::literal_bytes(only.first()) {
                    Some(bytes) => (Expr::integer(bytes.len() as u64), true),
                    None => {
                        let bytes = self.length(only.first())?;
                        let is_national =
                            matches!(&bytes, Expr::Length(text) if self.model.class_of(text) == Class::NATIONAL);
                        (bytes, is_national)
                    }
                };
                let halved = Expr::binary(bytes.clone(), crate::model::Operator::Divide, Expr::integer(2));
                Some(if is_national && word == "LENGTH" {
                    self.fold(&halved).map_or(halved, Expr::integer)
                } else {
                    bytes
                })
            }
            ("HIGHEST-ALGEBRAIC" | "LOWEST-ALGEBRAIC", [only]) => self.extreme_value(only, word.starts_with('L')),
            _ => self.refuse(name.span(), format!("these arguments do not suit FUNCTION {word}")),
        }
    }

    fn extreme_value(&mut self, node: &Node<'_>, lowest: bool) -> Option<Expr> {
        let item = self.place(node)?.item;
        let Some(description) = self.model[item].description().filter(|description| description.picture.digits > 0)
        else {
            return self.refuse(node.span(), format!("`{}` is not numeric", node.text()));
        };
        let format = description.format();
        let (highest, least) = match description.usage {
            Usage::Binary { bytes: bytes @ ..16, truncated: false, .. } => {
                let count = 1i128 << (8 * bytes - u32::from(format.signed));
                (count - 1, -count)
            }
            _ => (10i128.pow(format.digits) - 1, 1 - 10i128.pow(format.digits)),
        };
        let units = if lowest { least * i128::from(format.signed) } else { highest };
        let units = units.saturating_mul(10i128.pow(format.scale.min(0).unsigned_abs()));
        Some(Expr::Number(Decimal { scale: format.scale.max(0).unsigned_abs(), ..Decimal::integer(units) }))
    }
}

/// The names of the intrinsic functions, in order.
pub fn function_names() -> Vec<&'static str> {
    let computed = INTRINSICS.iter().map(|intrinsic| intrinsic.name).filter(|name| !name.contains(' '));
    let names: std::collections::BTreeSet<&str> = computed.chain(STATIC_FUNCTIONS.iter().copied()).collect();
    names.into_iter().collect()
}
