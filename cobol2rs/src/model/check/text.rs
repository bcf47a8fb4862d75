//! STRING, UNSTRING, INSPECT, EXAMINE and TRANSFORM.

use cobol_picture::{Category, Usage};

use super::{Checker, national};
use crate::model::{Action, Block, Class, Expr, Operator, PiecePart, Place, Scan, ScanKind, Stringing, Unstringing};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    fn phrase_counter(&mut self, node: &Node<'_>, rule: Rule) -> Option<Option<Place>> {
        self.optional(node, rule, |this, phrase| this.counter(phrase.first()))
    }

    /// A place whose characters a statement changes.
    fn character_place(&mut self, node: &Node<'_>) -> Option<Place> {
        let place = self.place(node)?;
        let has_characters = self.is_display(&place) || self.model.class_of_place(&place) == Class::NATIONAL;
        self.require(has_characters, node.span(), format!("`{}` must be in DISPLAY usage", node.text()))?;
        Some(place)
    }

    pub(super) fn string(&mut self, node: &Node<'_>) -> Option<Block> {
        let overflow = self.branches(node, Rule::overflow, Rule::not_overflow);
        let target = self.character_place(node.child(Rule::identifier)?).map(|place| self.receiving(place));
        let class = target.as_ref().map_or(Class::TEXT, |place| self.model.class_of_place(place));
        let parts = self.each(node.all(Rule::string_part), |this, part| {
            let delimiter = part.child(Rule::delimited_by).and_then(|phrase| phrase.children.first());
            let delimiter =
                delimiter.map_or(Some(None), |delimiter| this.operand_beside(delimiter, class).map(Some))?;
            let count = this.for_count(part)?;
            Some(
                this.each(part.operands(), |this, value| this.operand_beside(value, class))?
                    .into_iter()
                    .map(|value| {
                        (super::burroughs::first_of(Self::never_empty(value), count.clone()), delimiter.clone())
                    })
                    .collect::<Vec<_>>(),
            )
        });
        let pointer = self.phrase_counter(node, Rule::pointer)?;
        Some(self.just(Action::String(Box::new(Stringing {
            parts: parts?.concat(),
            target: target?,
            pointer,
            overflow,
        }))))
    }

    pub(super) fn unstring(&mut self, node: &Node<'_>) -> Option<Block> {
        let overflow = self.branches(node, Rule::overflow, Rule::not_overflow);
        let source = self.text_operand(node.first());
        let class = source.as_ref().map_or(Class::TEXT, |source| self.model.class_of(source));
        let delimiters = self.each(node.all(Rule::delimiter), |this, it| {
            Some((this.operand_beside(it.first(), class)?, it.has("ALL")))
        })?;
        let pieces = self
            .each(node.all(Rule::unstring_target), |this, target| this.piece(target, class, delimiters.is_empty()))?;
        let (pointer, tally) =
            (self.phrase_counter(node, Rule::pointer)?, self.phrase_counter(node, Rule::tallying_in)?);
        Some(self.just(Action::Unstring(Box::new(Unstringing {
            source: source?,
            delimiters,
            is_counted: node.all(Rule::unstring_target).any(|target| target.child(Rule::for_count).is_some()),
            pieces,
            pointer,
            tally,
            overflow,
        }))))
    }

    fn piece(&mut self, node: &Node<'_>, source: Class, by_length: bool) -> Option<(Block, Option<Expr>)> {
        let target = self.target(node.first())?;
        let has_separate_sign =
            self.model[target.item].description().is_some_and(|it| it.sign.separate) && target.part.is_none();
        let is_wide = self.model.class_of_place(&target) == Class::NATIONAL
            || self.model[target.item].usage() == Some(Usage::National);
        let length = match Expr::Field(target.clone()) {
            _ if has_separate_sign => Expr::integer(self.model[target.item].size - 1 - u32::from(is_wide)),
            field => Expr::Length(Box::new(self.bytes(field))),
        };
        // Lengths of pieces are in bytes, of which a national character has two.
        let [mut text, mut delimiter, mut count] =
            [PiecePart::Text, PiecePart::Delimiter, PiecePart::Length].map(Expr::Piece);
        let twice = |value: Expr, operator| Expr::binary(value, operator, Expr::integer(2));
        let length = match (source == Class::NATIONAL, is_wide) {
            (true, false) => twice(length, Operator::Multiply),
            (false, true) => twice(length, Operator::Divide),
            _ => length,
        };
        if source == Class::NATIONAL {
            (text, delimiter) = (national::as_utf8(text), national::as_utf8(delimiter));
            count = twice(count, Operator::Divide);
        }
        self.require(
            by_length || node.child(Rule::for_count).is_none(),
            node.span(),
            "FOR cannot stand with DELIMITED",
        )?;
        let length = self.for_count(node)?.unwrap_or(length);
        let mut block = vec![self.move_to(text, target)?];
        if let Some(target) = self.optional(node, Rule::delimiter_in, |this, phrase| this.target(phrase.first()))? {
            block.push(self.move_to(delimiter, target)?);
        }
        block.extend(self.phrase_counter(node, Rule::count_in)?.map(|counter| self.assign(&counter, count)));
        Some((block, by_length.then_some(length)))
    }

    pub(super) fn inspect(&mut self, node: &Node<'_>) -> Option<Block> {
        self.require(node.children.len() > 1, node.span(), "INSPECT needs TALLYING, REPLACING or CONVERTING")?;
        let mut block = Vec::new();
        if node.has("TALLYING") {
            let subject = match self.operand(node.first())? {
                Expr::Field(place) if self.is_signed_number(&place) => Expr::Digits(Box::new(Expr::Field(place))),
                other => self.bytes(other),
            };
            let class = self.model.class_of(&subject);
            let counts = self.each(node.all(Rule::tally), |this, tally| {
                let counter = this.counter(tally.first())?;
                Some(
                    this.scans(&tally.children[1..], class, false)?
                        .into_iter()
                        .map(|scan| (counter.clone(), scan))
                        .collect::<Vec<_>>(),
                )
            })?;
            block.push(self.statement(Action::Tally { subject, counts: counts.concat() }));
        }
        if let Some(replacing) = node.child(Rule::replacing) {
            let subject = self.character_place(node.first())?;
            let scans = self.scans(&replacing.children, self.model.class_of_place(&subject), true)?;
            block.push(self.statement(Action::Replace { subject, scans }));
        }
        if let Some(converting) = node.child(Rule::converting) {
            block.extend(self.convert(node.first(), converting.operands().collect(), converting)?);
        }
        Some(block)
    }

    pub(super) fn transform(&mut self, node: &Node<'_>) -> Option<Block> {
        self.convert(node.first(), node.operands().skip(1).collect(), node)
    }

    /// EXAMINE, as the INSPECT statements that it stands for.
    pub(super) fn examine(&mut self, node: &Node<'_>) -> Option<Block> {
        let subject = self.character_place(node.first())?;
        self.require(self.is_display(&subject), node.first().span(), "EXAMINE cannot look at national text")?;
        let character = self.text_operand(node.operands().nth(1)?)?;
        let replacement = self.optional(node, Rule::replaced_by, |this, by| this.text_operand(by.first()))?;
        let are_single =
            replacement.iter().chain([&character]).all(|it| self.length_of(it).is_none_or(|length| length == 1));
        self.require(are_single, node.span(), "EXAMINE looks for one character, and replaces it by one")?;
        self.require(node.has("TALLYING") || replacement.is_some(), node.span(), "REPLACING needs BY")?;
        let mut scan = Scan { kind: ScanKind::All, pattern: Some(character), replacement: None, limits: Vec::new() };
        if node.has("UNTIL") {
            (scan.kind, scan.limits) = (ScanKind::Characters, vec![(true, scan.pattern.take()?)]);
        } else if node.has("FIRST") {
            self.require(!node.has("TALLYING"), node.span(), "TALLYING cannot count FIRST")?;
            scan.kind = ScanKind::First;
        } else if node.has("LEADING") {
            scan.kind = ScanKind::Leading;
        }
        let mut block = Vec::new();
        if node.has("TALLYING") {
            let tally = self.special_register("TALLY")?;
            let field = Expr::Field(subject.clone());
            let text = if self.is_signed_number(&subject) { self.digits(field) } else { self.bytes(field) };
            block.push(self.assign(&tally, Expr::integer(0)));
            block.push(self.statement(Action::Tally { subject: text, counts: vec![(tally, scan.clone())] }));
        }
        if replacement.is_some() {
            block.push(self.statement(Action::Replace { subject, scans: vec![Scan { replacement, ..scan }] }));
        }
        Some(block)
    }

    fn convert(&mut self, subject: &Node<'_>, operands: Vec<&Node<'_>>, phrase: &Node<'_>) -> Option<Block> {
        let subject = self.character_place(subject)?;
        let class = self.model.class_of_place(&subject);
        let limits = self.limits(phrase, class, ScanKind::Characters)?;
        let [from, to] =
            <[Expr; 2]>::try_from(self.each(operands, |this, operand| match this.meaning(operand.first()) {
                Some(super::scope::Named::Alphabet(alphabet))
                    if operand.rule == Rule::identifier && class != Class::NATIONAL =>
                {
                    Some(this.alphabet_codes(alphabet))
                }
                _ => this.operand_beside(operand, class),
            })?)
            .ok()?;
        self.require_same_length(&from, &to, self.span)?;
        Some(self.just(Action::Convert { subject, from, to, limits: Box::new(limits) }))
    }

    fn is_signed_number(&self, place: &Place) -> bool {
        let signed = self.model[place.item].description().is_some_and(|description| description.picture.signed);
        signed && self.model.class_of_place(place) == Class::Elementary(Category::Numeric)
    }

    fn require_same_length(&mut self, from: &Expr, to: &Expr, span: crate::source::Span) -> Option<()> {
        let differ = self.size_of_operand(from).zip(self.size_of_operand(to)).is_some_and(|(from, to)| from != to);
        self.require(!differ, span, "the replacement must be as long as what it replaces")
    }

    fn scans(&mut self, phrases: &[Node<'_>], subject: Class, replacing: bool) -> Option<Vec<Scan>> {
        let mut kind = ScanKind::All;
        let mut scans = Vec::new();
        for phrase in phrases {
            if phrase.rule == Rule::scan_kind {
                kind = match phrase.word().as_str() {
                    "ALL" => ScanKind::All,
                    "LEADING" => ScanKind::Leading,
                    "TRAILING" => ScanKind::Trailing,
                    _ if replacing => ScanKind::First,
                    _ => return self.refuse(phrase.span(), "TALLYING cannot count FIRST"),
                };
                continue;
            }
            let mut scan = self.limits(
                phrase,
                subject,
                if phrase.rule == Rule::characters { ScanKind::Characters } else { kind },
            )?;
            scan.pattern = phrase
                .operands()
                .next()
                .map_or(Some(None), |pattern| self.operand_beside(pattern, subject).map(Some))?;
            scan.replacement =
                self.optional(phrase, Rule::replaced_by, |this, by| this.operand_beside(by.first(), subject))?;
            self.require(
                scan.replacement.is_some() == replacing,
                phrase.span(),
                "each phrase of REPLACING, and none of TALLYING, has BY",
            )?;
            if let (Some(from), Some(to)) = (&scan.pattern, &scan.replacement) {
                self.require_same_length(from, to, phrase.span())?;
                scan.replacement = Some(self.checked_replacement(from, to.clone()));
            }
            scans.push(scan);
        }
        Some(scans)
    }

    /// A scan with only the BEFORE and AFTER phrases of `node`.
    fn limits(&mut self, node: &Node<'_>, subject: Class, kind: ScanKind) -> Option<Scan> {
        let mut scan = Scan { kind, pattern: None, replacement: None, limits: Vec::new() };
        for limit in node.all(Rule::limit) {
            let is_new = scan.limits.iter().all(|earlier| earlier.0 != limit.has("BEFORE"));
            self.require(is_new, limit.span(), format!("this phrase has {} twice", limit.word()))?;
            scan.limits.push((limit.has("BEFORE"), self.operand_beside(limit.first(), subject)?));
        }
        Some(scan)
    }
}
