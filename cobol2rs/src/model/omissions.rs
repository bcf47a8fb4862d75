//! The parameters that a call leaves out or passes too little for. Each becomes OPTIONAL, so that to use it then is a
//! run-time error.

use super::{Action, Callee, Destination, Expr, Model, Passed, Passing, walk};

impl Model {
    /// Allows for the calls among the model's own programs.
    pub(super) fn note_omissions(&mut self) {
        let mut calls = Vec::new();
        for paragraph in self.programs.iter().flat_map(|program| &program.paragraphs) {
            walk(&paragraph.body, &mut |statement| {
                if let Action::Call { callee, arguments, .. } = &statement.action {
                    let is_known = matches!(callee, Callee::Known(_));
                    calls.push((callee.candidates().to_vec(), self.least_sizes(arguments), is_known));
                }
            });
        }
        for (candidates, sizes, is_known) in calls {
            candidates.into_iter().for_each(|destination| self.allow_for_call(destination, &sizes, is_known));
        }
    }

    /// The fewest bytes that each argument can have, unless it is OMITTED.
    pub fn least_sizes(&self, arguments: &[Passed]) -> Vec<Option<u32>> {
        let least = |argument: &Passed| match argument.operand() {
            Some(Expr::Field(place) | Expr::Bytes(place)) => match &place.part {
                Some(part) => part.length.as_ref().and_then(Expr::whole).and_then(|it| it.try_into().ok()).unwrap_or(0),
                None if self[place.item].any_length => 0,
                None => self[place.item].size,
            },
            Some(Expr::Text(text)) => text.len() as u32,
            Some(value) if self.is_number(value) => 4,
            _ => 0,
        };
        arguments.iter().map(|argument| (*argument != Passed::Omitted).then(|| least(argument))).collect()
    }

    /// Allows for a call with arguments of these `sizes`. It leaves one out only if it `is_known` to lead here.
    pub fn allow_for_call(&mut self, destination: Destination, sizes: &[Option<u32>], is_known: bool) {
        let (Destination::Program(program) | Destination::Entry(program, _)) = destination else { return };
        let applies = self.profile.extensions.enabled && !self.profile.sticky_linkage;
        if !applies || self[program].is_imported || self[program].is_prototype {
            return;
        }
        for position in 0..self.parameters_of(destination).len() {
            let parameter = self.parameters_of(destination)[position];
            let lacks =
                sizes.get(position).copied().flatten().map_or(is_known, |size| {
                    self.needs_whole_argument(parameter.area) && size < self[parameter.area].size
                });
            if lacks && parameter.passing == Passing::Reference && !self[parameter.area].any_length {
                let parameters = match destination {
                    Destination::Entry(_, entry) => &mut self[program].entries[entry].parameters,
                    _ => &mut self[program].parameters,
                };
                parameters[position].passing = Passing::Optional;
            }
        }
    }
}
