//! Special registers: items that a program uses without declaring them.

use cobol_picture::{Description, Usage};

use super::Checker;
use super::scope::Named;
use crate::model::{Expr, Host, ItemId, Place, Routine, Section};

const VARIABLE: Routine = Routine::of(Host::Run, "named_argument");
const CURRENT_DATE: Routine = Routine::of(Host::Run, "current_date_register").needing("clock");
const DAY_FIRST: Routine = Routine::of(Host::Run, "current_date_day_first").needing("clock");
const CURRENT_TIME: Routine = Routine::of(Host::Run, "current_time_register").needing("clock");
const TIME_OF_DAY: Routine = Routine::of(Host::Run, "time_of_day").needing("clock");

impl Checker<'_> {
    /// Declares a special register, the first time that it is named.
    pub(super) fn register(&mut self, words: &[String]) -> Option<ItemId> {
        if words == ["NUMBER-OF-CALL-PARAMETERS"] {
            return self.parameter_count();
        }
        if words == ["RETURN-UNSIGNED"] && self.model.profile.extensions.enabled {
            return self.return_code().map(|register| register.item);
        }
        let binary = Usage::Binary { bytes: 4, machine_order: false, truncated: true };
        let is_short = self.model.profile.extensions.has_short_codes;
        let description = match words {
            [name] if name == "RETURN-CODE" && self.scope().directed.short_return_code.unwrap_or(is_short) => {
                Self::short_code(true)
            }
            [name] if name == "SORT-RETURN" && is_short => Self::short_code(false),
            [name] if name == "RETURN-CODE" || name == "SORT-RETURN" => Description::without_picture(Usage::Index),
            [name] if ["JSON-CODE", "JSON-STATUS", "XML-CODE"].contains(&&**name) => {
                Self::implicit_description("S9(9)", binary)
            }
            [name] if name == "XML-EVENT" => Self::implicit_description("X(30)", Usage::Display),
            [name] if name == "XML-TEXT" => return self.xml_text(name, "X(1048576)"),
            [name] if name == "XML-NTEXT" && self.model.profile.extensions.enabled => {
                return self.xml_text(name, "N(524288)");
            }
            [name] if name == "TALLY" => Self::implicit_description("9(5)", binary),
            [name] if ["SORT-CORE-SIZE", "SORT-FILE-SIZE"].contains(&&**name) => {
                Self::implicit_description("S9(8)", binary)
            }
            [name] if name == "SORT-MODE-SIZE" => Self::implicit_description("S9(5)", binary),
            [name] if name == "SORT-MESSAGE" || name == "SORT-CONTROL" => {
                Self::implicit_description("X(8)", Usage::Display)
            }
            _ => None,
        };
        let value = [("SORT-MESSAGE", "SYSOUT"), ("SORT-CONTROL", "IGZSRTCD")]
            .into_iter()
            .find(|it| it.0 == words[0] && !self.model.profile.extensions.enabled);
        let item = self.add_implicit(&words[0], description?, value.map(|it| Expr::text(it.1)));
        if words[0] == "RETURN-CODE" {
            self.model[item].section = Section::ReturnCode;
            self.model[self.program].areas.pop();
            self.model[self.program].has_short_return_code |= self.model[item].is_short_return_code();
        }
        self.define(words[0].clone(), Named::Item(item));
        Some(item)
    }

    /// `S9(4) COMP`, as Micro Focus has it.
    fn short_code(machine_order: bool) -> Option<Description> {
        let usage = Usage::Binary { bytes: 2, machine_order, truncated: false };
        let mut description = Self::implicit_description("S9(4)", usage)?;
        description.conventions.size_error_by_picture = true;
        Some(description)
    }

    /// The register of this name, or the item that the program has in its place.
    pub(super) fn special_register(&mut self, name: &str) -> Option<Place> {
        match self.meanings(&[name.into()])[..] {
            [Named::Item(item)] => Some(Place::of(item)),
            _ => self.register(&[name.into()]).map(Place::of),
        }
    }

    pub(super) fn return_code(&mut self) -> Option<Place> {
        let name = ["RETURN-CODE".to_string()];
        let declared = self.meanings(&name).into_iter().find_map(|named| match named {
            Named::Item(item) if self.model[item].section == Section::ReturnCode => Some(item),
            _ => None,
        });
        declared.or_else(|| self.register(&name)).map(Place::of)
    }

    /// The special registers that only have a value.
    pub(super) fn read_only_register(&self, name: &str, rules: crate::source::Directed) -> Option<Expr> {
        let profile = &self.model.profile;
        Some(match name {
            _ if !(profile.is_mainframe || profile.extensions.enabled) || self.is_bare_function(name) => return None,
            "CURRENT-DATE" if rules.day_first => DAY_FIRST.value([]),
            "CURRENT-TIME" if profile.extensions.enabled => CURRENT_TIME.value([]),
            "CURRENT-DATE" => CURRENT_DATE.value([]),
            "TIME-OF-DAY" => TIME_OF_DAY.value([]),
            "TRANSACTION-STATUS" if profile.extensions.enabled => super::locks::STATUS.value([]),
            "FILE-PREFIX" if profile.extensions.enabled => VARIABLE.value([Expr::text("FILE_PREFIX")]),
            "SHIFT-OUT" => Expr::text("\x0E"),
            "SHIFT-IN" => Expr::text("\x0F"),
            "WHEN-COMPILED" => {
                let time = super::functions::when_compiled();
                let [year, month, day, hour, minute, second] = [2, 4, 6, 8, 10, 12].map(|at| &time[at..at + 2]);
                if rules.osvs {
                    let at = 3 * month.parse::<usize>().ok()?;
                    let month = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC".get(at - 3..at)?;
                    return Some(Expr::text(&format!("{hour}.{minute}.{second}{month} {day}, {}", &time[..4])));
                }
                Expr::text(&format!("{month}/{day}/{year}{hour}.{minute}.{second}"))
            }
            _ => return None,
        })
    }
}
