//! IF, EVALUATE, PERFORM, and the ways out.

use cobol_picture::Category;

use super::Checker;
use super::console::ACCEPT;
use super::debugging::Cause;
use crate::dialect::Standard;
use crate::model::{Action, Block, Class, Condition, Expr, Label, LoopHead, Operator, Place, Statement};
use crate::syntax::{Node, Rule};

enum Subject {
    Truth(Condition),
    Value(Expr),
}

/// One VARYING or AFTER phrase.
struct Level {
    counter: Place,
    from: Expr,
    by: Expr,
    until: Condition,
}

impl Checker<'_> {
    pub(super) fn if_statement(&mut self, mut node: &Node<'_>) -> Option<Block> {
        let mut arms = Vec::new();
        let otherwise = loop {
            let condition = self.condition(node.first());
            let mut body = self.heading(node);
            body.extend(self.body(Some(node)));
            arms.push(condition.map(|condition| (condition, body)));
            let rest = node.child(Rule::otherwise);
            match rest.and_then(|rest| rest.child(Rule::statements)).map(|statements| &statements.children[..]) {
                Some([next]) if next.rule == Rule::if_statement => node = next,
                _ => break self.body(rest),
            }
        };
        Some(self.just(Action::If { arms: arms.into_iter().collect::<Option<_>>()?, otherwise }))
    }

    /// The start of a branch: the comments beside its condition, at the place of that condition.
    fn heading(&mut self, node: &Node<'_>) -> Block {
        vec![Statement { span: node.span(), action: Action::Comments(self.comments.of(node)) }]
    }

    pub(super) fn evaluate(&mut self, node: &Node<'_>) -> Option<Block> {
        let mut block = Vec::new();
        let subjects = self.each(node.all(Rule::subject), |this, subject| this.subject(subject, &mut block));
        let mut arms = Vec::new();
        for case in node.all(Rule::case) {
            let selections = subjects
                .as_ref()
                .and_then(|subjects| self.each(case.all(Rule::selection), |this, it| this.selection(it, subjects)));
            let body = [self.heading(case), self.body(Some(case))].concat();
            arms.push(selections.map(|selections| (Condition::any(selections), body)));
        }
        let otherwise = self.body(node.child(Rule::other_case));
        block.push(self.statement(Action::If { arms: arms.into_iter().collect::<Option<_>>()?, otherwise }));
        Some(block)
    }

    fn subject(&mut self, node: &Node<'_>, block: &mut Block) -> Option<Subject> {
        let Some(condition) = node.child(Rule::condition) else {
            return Some(Subject::Truth(Condition::Constant(node.has("TRUE"))));
        };
        if !self.is_expression(&condition.children) {
            return self.condition(condition).map(Subject::Truth);
        }
        let value = self.expression(&condition.children)?;
        let name = format!("subject{}", "_also".repeat(block.len()));
        let stays = match &value {
            // A function of the user's is called once, if a local can hold its result.
            Expr::Field(place) if place.call.is_some() => {
                !self.model.is_number(&value)
                    && self.model.class_of(&value) != Class::Elementary(Category::Alphanumeric)
            }
            other => other.is_literal() || matches!(other, Expr::Field(_)),
        };
        Some(Subject::Value(if stays { value } else { self.bound(value, &name, block) }))
    }

    fn selection(&mut self, node: &Node<'_>, subjects: &[Subject]) -> Option<Condition> {
        let message = format!(
            "this WHEN needs one object for each subject of its EVALUATE: {}, and not {}",
            subjects.len(),
            node.children.len()
        );
        self.require(node.children.len() == subjects.len(), node.span(), message)?;
        let mut subjects = subjects.iter();
        Some(Condition::all(self.each(&node.children, |this, object| this.object(object, subjects.next()?))?))
    }

    fn object(&mut self, node: &Node<'_>, subject: &Subject) -> Option<Condition> {
        let truth = match (subject, &node.children[..]) {
            _ if node.has("ANY") => return Some(Condition::Constant(true)),
            (Subject::Value(subject), [only]) => return self.condition_on(only, subject),
            (Subject::Value(subject), [first, last]) => {
                let negated = first.first().rule == Rule::not;
                let (first, last) =
                    (self.expression(&first.children[usize::from(negated)..])?, self.expression(&last.children)?);
                let within = self.within(subject, first, Some(last))?;
                return Some(if negated { within.negated() } else { within });
            }
            (Subject::Truth(_), []) => Condition::Constant(node.has("TRUE")),
            (Subject::Truth(_), [only]) => self.condition(only)?,
            _ => return self.refuse(node.span(), "a condition can only be compared with a condition, TRUE or FALSE"),
        };
        let Subject::Truth(subject) = subject else { return None };
        Some(match (subject.clone(), truth) {
            (Condition::Constant(true), other) | (other, Condition::Constant(true)) => other,
            (Condition::Constant(false), other) | (other, Condition::Constant(false)) => other.negated(),
            (a, b) => {
                Condition::any([Condition::all([a.clone(), b.clone()]), Condition::all([a.negated(), b.negated()])])
            }
        })
    }

    pub(super) fn perform(&mut self, node: &Node<'_>) -> Option<Block> {
        let label = self.label("perform");
        let body = if let Some(range) = node.child(Rule::procedure_range) {
            self.range(range).and_then(|range| self.with_open_exit(range, self.perform_for(range, Cause::Perform)))
        } else {
            let cycle = self.label("cycle");
            self.procedure.loops.push((label, cycle));
            let body = self.body(Some(node));
            self.procedure.loops.pop();
            Some(self.labelled(cycle, body))
        };
        if let Some(phrase) = node.child(Rule::timeout) {
            return self.timed_loop(phrase, label, body?);
        }
        let test_after = node.child(Rule::test).is_some_and(|test| test.has("AFTER"));
        let levels = self.each(node.all(Rule::varying), Self::level)?;
        if !levels.is_empty() {
            return Some(self.varying(&levels, test_after, label, body?));
        }
        let head = if let Some(until) = node.child(Rule::until) {
            let until = self.condition(until.first())?;
            if test_after {
                let body = [body?, self.leave_if(until, label)].concat();
                return Some(self.just(Action::Loop { label, head: LoopHead::Forever, body }));
            }
            LoopHead::While(until.negated())
        } else if let Some(times) = node.child(Rule::times) {
            LoopHead::Times(None, self.numeric(times.first())?)
        } else if node.child(Rule::forever).is_some() {
            LoopHead::Forever
        } else {
            return Some(self.labelled(label, body?));
        };
        Some(self.just(Action::Loop { label, head, body: body? }))
    }

    fn leave_if(&self, condition: Condition, label: Label) -> Block {
        self.just(Action::If { arms: vec![(condition, self.just(Action::Leave(label)))], otherwise: Vec::new() })
    }

    fn level(&mut self, node: &Node<'_>) -> Option<Level> {
        let counter = self.counter(node.first());
        let values = self.each(node.all(Rule::arithmetic), Self::numeric);
        let until = self.condition(node.child(Rule::until)?.first());
        let mut values = values?.into_iter();
        let (from, by) = (values.next()?, values.next().unwrap_or(Expr::integer(1)));
        self.require(by.whole() != Some(0), node.span(), "the step of a PERFORM VARYING cannot be zero")?;
        Some(Level { counter: counter?, from, by, until: until? })
    }

    fn varying(&mut self, levels: &[Level], test_after: bool, outermost: Label, mut body: Block) -> Block {
        for (depth, level) in levels.iter().enumerate().rev() {
            let label = if depth == 0 { outermost } else { self.label("after") };
            let step = self.update(&level.counter, Operator::Add, level.by.clone());
            let restart = levels.get(depth + 1).map(|inner| self.assign(&inner.counter, inner.from.clone()));
            body = if test_after {
                let body =
                    [Vec::from_iter(restart), body, self.leave_if(level.until.clone(), label), vec![step]].concat();
                self.just(Action::Loop { label, head: LoopHead::Forever, body })
            } else {
                let mut tail: Block = std::iter::once(step).chain(restart).collect();
                if self.model.profile.standard == Standard::Cobol74 {
                    tail.reverse();
                }
                self.just(Action::Loop {
                    label,
                    head: LoopHead::While(level.until.clone().negated()),
                    body: [body, tail].concat(),
                })
            };
        }
        let starts = levels.iter().take(if test_after { 1 } else { levels.len() });
        starts.map(|level| self.assign(&level.counter, level.from.clone())).chain(body).collect()
    }

    pub(super) fn exit(&mut self, node: &Node<'_>) -> Option<Block> {
        let program = &self.model[self.program];
        let action = if node.has("PROGRAM") {
            self.require(!program.is_function, node.span(), "a function ends with EXIT FUNCTION or GOBACK")?;
            let may_be_main = self.program == self.model.main_program() && self.model.has_main_program();
            return self.leave_program(node, if may_be_main { Action::ExitProgram } else { Action::Goback });
        } else if node.has("FUNCTION") && program.is_function {
            Action::Goback
        } else if node.has("PERFORM") {
            let Some(&(whole, cycle)) = self.procedure.loops.last() else {
                return self.refuse(node.span(), "EXIT PERFORM must stand in an inline PERFORM");
            };
            Action::Leave(if node.has_any(&["CYCLE", "TEST"]) { cycle } else { whole })
        } else if node.has("PARAGRAPH") {
            match self.procedure.entries.last_part(self.procedure.current) {
                Some(last) => Action::GoTo(last),
                None => Action::Leave(self.procedure.paragraph?),
            }
        } else if node.has("SECTION") {
            let end = program.paragraphs[self.procedure.current]
                .section
                .and_then(|header| program.paragraphs[header].section_end);
            let Some(end) = end else { return self.refuse(node.span(), "EXIT SECTION must stand in a section") };
            Action::GoTo(end)
        } else {
            self.require(!node.has("FUNCTION"), node.span(), "EXIT FUNCTION must stand in a function")?;
            return Some(Vec::new());
        };
        Some(if matches!(action, Action::Leave(_)) { self.just(action) } else { self.leaving_paragraph(Some(action)) })
    }

    /// Sets RETURN-CODE if the statement gives a value, and then does `action`.
    pub(super) fn leave_program(&mut self, node: &Node<'_>, action: Action) -> Option<Block> {
        let status = match node.children.first() {
            Some(phrase) if phrase.rule == Rule::exit_status && phrase.children.is_empty() => {
                let error = self.model.profile.extensions.error_status.unwrap_or(1);
                Some(Expr::integer(if phrase.has("ERROR") { error } else { 0 }))
            }
            Some(phrase) if matches!(phrase.rule, Rule::returning | Rule::exit_status) => {
                Some(self.operand(phrase.first())?)
            }
            Some(value) => Some(self.operand(value)?),
            None => None,
        };
        let mut block = Vec::new();
        if let Some(status) = status {
            let register = self.return_code()?;
            block.push(self.move_to(status, register)?);
        }
        if !matches!(action, Action::StopRun) {
            block.extend(self.scope().epilogue.clone());
        }
        let is_main = self.program == self.model.main_program()
            && self.model.has_main_program()
            && !self.surroundings.is_some_and(|it| it.is_only_called);
        if matches!(action, Action::StopRun) || is_main && matches!(action, Action::Goback) {
            block.extend(self.end_all(matches!(action, Action::StopRun))?);
        }
        // EXIT PROGRAM does not leave a main program.
        block.extend(if matches!(action, Action::ExitProgram) {
            self.just(action)
        } else {
            self.leaving_paragraph(Some(action))
        });
        Some(block)
    }

    pub(super) fn stop(&mut self, node: &Node<'_>) -> Option<Block> {
        if node.has("RUN") {
            return self.leave_program(node, Action::StopRun);
        }
        let items = vec![self.displayed(node.first())?];
        let show = self.statement(Action::Display { items, to_error: false, advancing: true });
        Some(vec![show, self.statement(ACCEPT.action([]))])
    }
}
