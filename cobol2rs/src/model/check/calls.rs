//! CALL, CANCEL, and the parameters of a program.

use cobol_picture::{Notation, Picture};

use super::Checker;
use super::scope::Named;
use crate::model::{Action, Block, Branches, Callee, Condition, Expr, Passed, Place, Section};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    pub(super) fn parameters(&mut self, header: &Node<'_>) -> Option<()> {
        if let Some(returning) = header.child(Rule::returning).filter(|returning| !returning.has("OMITTED")) {
            return self.unsupported(returning, "RETURNING in the header of a program");
        }
        let mut areas = Vec::new();
        let parameters = self.each(header.all(Rule::parameter), |this, parameter| {
            if let Some(passing) = parameter.child(Rule::passing).filter(|passing| !passing.has("REFERENCE")) {
                return this.unsupported(passing, "a parameter that is not BY REFERENCE");
            }
            let name = parameter.child(Rule::name)?;
            let id = this.item(name)?;
            let item = &this.model[id];
            let is_linkage = item.parent.is_none() && item.section == Section::Linkage && item.owner == this.program;
            this.require(
                is_linkage,
                name.span(),
                format!("`{}` is not a LINKAGE item at level 01 or 77", name.text()),
            )?;
            let area = this.model.area_of(id);
            this.require(!areas.contains(&area), name.span(), format!("`{}` is a parameter twice", name.text()))?;
            areas.push(area);
            Some(area)
        })?;
        self.model[self.program].parameters = parameters;
        Some(())
    }

    pub(super) fn return_code(&mut self) -> Option<Place> {
        let name = ["RETURN-CODE".to_string()];
        let declared = self.meanings(&name).into_iter().find_map(|named| match named {
            Named::Item(item) if self.model[item].section == Section::ReturnCode => Some(item),
            _ => None,
        });
        declared.or_else(|| self.register(&name)).map(Place::of)
    }

    fn callee(&mut self, node: &Node<'_>) -> Option<Callee> {
        let programs = self.model.callable_from(self.program);
        let name = self.operand(node)?;
        self.require(
            !self.model.is_number(&name) && !matches!(name, Expr::All(_)),
            node.span(),
            "the name of a program must be alphanumeric",
        )?;
        let Expr::Text(text) = &name else {
            let others =
                programs.into_iter().filter(|&program| program != self.program || self.model[program].recursive);
            return Some(Callee::Named(name, others.collect()));
        };
        let text = String::from_utf8_lossy(text);
        let exact = programs.iter().find(|&&program| self.model[program].name == text.trim());
        Some(
            exact.map_or_else(
                || Callee::Named(Expr::text(text.trim()), Vec::new()),
                |&program| Callee::Program(program),
            ),
        )
    }

    pub(super) fn call(&mut self, node: &Node<'_>) -> Option<Block> {
        let exception = self.branches(node, Rule::exception, Rule::not_exception);
        let overflow = node.child(Rule::overflow).map(|phrase| self.body(Some(phrase)));
        let Branches { yes: missing, no: after } = exception.unwrap_or_default();
        let is_guarded = overflow.is_some() || node.child(Rule::exception).is_some();
        let callee = self.callee(node.first())?;
        if let (Callee::Named(Expr::Text(name), _), false) = (&callee, is_guarded) {
            let message = format!("the program `{}` is not among the sources", String::from_utf8_lossy(name));
            let warning = crate::diagnostic::Diagnostic::warning(node.first().span(), message);
            self.diagnostics.push(
                warning
                    .with_help("this CALL will end the run, unless the host supplies the program with `Run::provide`"),
            );
        }
        let (mut block, mut by_reference) = (Vec::new(), true);
        let arguments = self.each(node.all(Rule::argument), |this, argument| {
            if let Some(passing) = argument.child(Rule::passing) {
                by_reference = passing.has("REFERENCE");
                if passing.has("VALUE") {
                    return this.unsupported(passing, "BY VALUE");
                }
            }
            argument
                .operands()
                .next()
                .map_or(Some(Passed::Omitted), |operand| this.passed(operand, by_reference, &mut block))
        })?;
        block.push(self.statement(Action::Call { callee: callee.clone(), arguments }));
        if let Some(returning) = node.child(Rule::returning).and_then(|phrase| phrase.children.first()) {
            let (code, target) = (self.return_code()?, self.target(returning)?);
            block.push(self.move_to(Expr::Field(code), target)?);
        }
        block.extend(after);
        if !is_guarded {
            return Some(block);
        }
        let exists = match callee {
            Callee::Program(program) => Condition::CanCall(Expr::text(&self.model[program].name), vec![program]),
            Callee::Named(name, programs) => Condition::CanCall(name, programs),
        };
        Some(self.just(Action::If { arms: vec![(exists, block)], otherwise: overflow.unwrap_or(missing) }))
    }

    fn passed(&mut self, node: &Node<'_>, by_reference: bool, block: &mut Block) -> Option<Passed> {
        if let Some(Named::File(file)) = (node.rule == Rule::identifier).then(|| self.meaning(node.first())).flatten() {
            return Some(Passed::Reference(Place::of(*self.model[file].records.first()?)));
        }
        Some(match self.operand(node)? {
            Expr::Field(place) if by_reference && self.model[place.item].section != Section::ReturnCode => {
                Passed::Reference(Place { count: None, ..place })
            }
            Expr::Null => Passed::Omitted,
            value @ (Expr::Field(_) | Expr::Zero) => Passed::Content(self.bytes(value)),
            Expr::Number(number) if number.scale > 0 => Passed::Content(Expr::Text(number.digits().into())),
            value if self.model.is_number(&value) => {
                let description = if self.model.class_of(&value) == crate::model::Class::Pointer {
                    cobol_picture::Description::without_picture(cobol_picture::Usage::Pointer)?
                } else {
                    let picture =
                        if value.whole().is_none_or(|whole| i32::try_from(whole).is_ok()) { "S9(9)" } else { "S9(18)" };
                    Self::implicit_description(
                        picture,
                        self.binary_usage(&Picture::parse(picture, Notation::default()).ok()?),
                    )?
                };
                let copy = Place::of(self.add_implicit("ARGUMENT", description, None));
                block.push(self.assign(&copy, value));
                Passed::Content(Expr::Bytes(copy))
            }
            text => Passed::Content(text),
        })
    }

    pub(super) fn cancel(&mut self, node: &Node<'_>) -> Option<Block> {
        self.each(&node.children, |this, name| this.callee(name).map(|callee| this.statement(Action::Cancel(callee))))
    }
}
