//! What the original machine's character set and job control change.

use cobol_picture::{Category, Description, Usage};

use super::Checker;
use crate::model::intrinsics::Intrinsic;
use crate::model::{Argument, Expr, Host, ItemId, Routine, Section};
use crate::syntax::Node;

const CODES_OF: Routine = Routine::of(Host::Run, "codes_of");
const CHARACTERS_OF: Routine = Routine::of(Host::Run, "characters_of");

/// The DD name in an assignment name such as `UT-S-MASTER`.
pub(super) fn dd_name(name: &str) -> &str {
    let parts: Vec<&str> = name.split('-').collect();
    let is_prefix = |part: &&str| {
        let part = part.to_ascii_uppercase();
        let is_device = part.trim_start_matches("SYS").starts_with(|it: char| it.is_ascii_digit());
        is_device || ["UT", "DA", "UR", "S", "AS", "I", "D", "R", "W", "VS", "VSAM", "QSAM"].contains(&&*part)
    };
    match &parts[..] {
        [.., "S" | "AS" | "s" | "as", last] => last,
        [prefixes @ .., last] if prefixes.iter().all(is_prefix) => last,
        _ => name,
    }
}

impl Checker<'_> {
    /// Gives an item the machine's conventions, and those of its program's `CBL` line.
    pub(super) fn suit_machine(&mut self, description: &mut Description, entry: &Node<'_>) -> Option<()> {
        let (rules, mut conventions) = (entry.tokens[0].directed, self.model.profile.conventions);
        conventions.signs = rules.signs.unwrap_or(conventions.signs);
        description.conventions = conventions;
        if !conventions.charset.is_ebcdic() {
            return Some(());
        }
        if let Usage::Binary { machine_order, .. } = &mut description.usage {
            *machine_order = false;
        }
        match (description.usage, description.category()) {
            (Usage::National, _) | (_, Category::National) => {
                self.unsupported(entry, "a national item in EBCDIC memory")
            }
            (Usage::DecimalFloat { .. }, _) => self.unsupported(entry, "decimal floating point in EBCDIC memory"),
            _ => Some(()),
        }
    }

    /// Gives the default byte, if there is one, to all storage that has no VALUE.
    pub(super) fn fill_storage(&mut self) {
        self.fill_items((0..self.model.items.len()).map(ItemId));
    }

    pub(super) fn fill_items(&mut self, items: impl IntoIterator<Item = ItemId>) {
        for id in items {
            let (model, item) = (&self.model, &self.model[id]);
            let Some(code) = self.scopes[item.owner.0].default_byte.or(model.profile.default_byte) else { continue };
            let code =
                if model.profile.extensions.enabled && model[model.area_of(id)].external.is_some() { 0 } else { code };
            let fill = Expr::All(vec![model.profile.conventions.charset.held(code)]);
            let is_data = item.usage().is_some_and(|usage| !matches!(usage, Usage::Index | Usage::Pointer));
            let record = model.record_of(id);
            let is_own = matches!(item.section, Section::Working | Section::Local) && !model[record].implicit;
            if is_data
                && is_own
                && !model.reports.contains(&record)
                && model.ancestry(id).all(|it| model[it].value.is_none() && !model[it].is_view())
            {
                // Zeros are the number zero, which can be held natively.
                let is_zero =
                    code == 0 && item.description().is_some_and(|it| it.half_bytes().is_some() && !it.picture.signed);
                self.model[id].value = Some(if is_zero { Expr::integer(0) } else { fill });
            }
        }
    }

    /// Lets a function that deals in the codes of characters see those of the original machine.
    pub(super) fn with_codes(&self, intrinsic: &'static Intrinsic, mut arguments: Vec<Argument>) -> Expr {
        if !self.model.profile.conventions.charset.is_ebcdic() {
            return Expr::Function(intrinsic, arguments);
        }
        if let ("ORD" | "HEX-OF" | "BIT-OF", [Argument::One(text)]) = (intrinsic.name, &mut arguments[..]) {
            *text = CODES_OF.value([text.clone()]);
        }
        let value = Expr::Function(intrinsic, arguments);
        if matches!(intrinsic.name, "CHAR" | "HEX-TO-CHAR" | "BIT-TO-CHAR") {
            CHARACTERS_OF.value([value])
        } else {
            value
        }
    }
}
