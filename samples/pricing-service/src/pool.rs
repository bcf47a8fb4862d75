//! Instances of the program, which requests use in turn.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use cobol_rt::{Run, Stop, Storage};

use crate::pricing::Pricing;
use crate::pricing::copybooks::pricerec::{QuoteRequest, QuoteResponse};

pub struct Pool {
    idle: Mutex<Vec<(Pricing, Run)>>,
    time_limit: Duration,
}

impl Pool {
    pub fn new(time_limit: Duration) -> Self {
        Self { idle: Mutex::default(), time_limit }
    }

    /// Calls an instance that is as good as new. The pool grows to the most requests that have run at once.
    pub fn quote(&self, mut request: QuoteRequest) -> Result<QuoteResponse, Stop> {
        let idle = self.idle().pop();
        let (mut program, mut run) = idle.unwrap_or_else(|| {
            let mut run = Run::new();
            (Pricing::new(&mut run), run)
        });
        let mut response = QuoteResponse::default();
        run.set_deadline(Some(Instant::now() + self.time_limit));
        let outcome = program.call(&mut run, &mut request, &mut response);
        program.reset(&mut run);
        self.idle().push((program, run));
        outcome.map(|()| response)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<(Pricing, Run)>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
