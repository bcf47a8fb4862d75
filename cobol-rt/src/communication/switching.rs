//! `ENABLE` and `DISABLE`.

use super::area::{Item, Status};
use super::{Cd, Line, Refusal};
use crate::Run;

/// `ENABLE`: the destinations of an output description, the terminal of an I-O one, or the queue of an input one.
/// With `terminal`, an input description's source is meant and not its queue.
pub fn enable(run: &mut Run, cd: Cd<'_>, terminal: bool, key: Option<&[u8]>) {
    switch(run, cd, terminal, key, true);
}

/// `DISABLE`: the opposite of [`enable`]. Messages that are already in a queue can still be received.
pub fn disable(run: &mut Run, cd: Cd<'_>, terminal: bool, key: Option<&[u8]>) {
    switch(run, cd, terminal, key, false);
}

fn switch(run: &mut Run, mut cd: Cd<'_>, terminal: bool, key: Option<&[u8]>, enabled: bool) {
    let mut switch = |line| run.exchange.queues.switch(line, enabled, key);
    let status = |outcome: Result<(), Refusal>| outcome.map_or_else(Status::from, |()| Status::Done);
    match cd {
        Cd::Output(_) => cd.for_destinations(|name| status(switch(Line::Destination(name)))),
        Cd::InputOutput(_) => {
            cd.for_destinations(|name| status(switch(Line::Source(name.clone())).and(switch(Line::Destination(name)))));
        }
        Cd::Input(_) if terminal => cd.set_status(match switch(Line::Source(cd.name(Item::Terminal))) {
            Err(Refusal::Unknown) => Status::UnknownSource,
            outcome => status(outcome),
        }),
        Cd::Input(_) => cd.set_status(status(cd.queue().and_then(|queue| switch(Line::Queue(queue))))),
    }
}
