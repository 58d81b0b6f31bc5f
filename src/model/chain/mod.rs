//! Markov chains and processes with clocks, given by variables and transitions.

mod build;
mod clocks;
mod closed_form;
mod export;
mod kernel;
mod large;
mod packing;
mod query;
mod rules;
mod space;
mod successor;
mod weigh;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

pub(super) use rules::Rules;

use super::cache::Shelf;
use super::kind::{Answer, Format, Kind, Label, Request, StateGraph};
use crate::arithmetic::{Bounded, Exact, Origin, Real};
use crate::error::Result;
use crate::expr::{Call, Code, Doubles, Frame, Interpreter, Recorded, Recording};
use crate::measure::{Asked, Query};
use crate::solve::{InputErrors, Method, Process, Solver, Wish};
use query::Posed;
use space::Space;

/// What a measure gives while it is only planned.
const STAND_IN: Bounded = Bounded { origin: Origin::Solved, ..Bounded::exact(1.0) };

/// The solutions of a built process. No expression is evaluated while the solver is borrowed.
struct Solutions {
    process: Arc<Process>,
    solver: RefCell<Solver>,
}

impl Kind for Rules {
    fn shaping(&self) -> Vec<&Code> {
        self.shaping_expressions().collect()
    }

    fn weighing(&self) -> Vec<&Code> {
        self.weighing_expressions().collect()
    }

    fn check(&self, request: &Request, run: &mut Interpreter<Doubles>) -> Result<()> {
        build::build(self, None, request, run).map(drop)
    }

    fn answer(&self, call: &Call, request: &Request, run: &mut Interpreter<Doubles>) -> Result<Answer> {
        self.consult(call, request, run, Solver::solve)
    }

    fn plan(&self, call: &Call, request: &Request, run: &mut Interpreter<Doubles>) -> Result<Answer> {
        self.consult(call, request, run, |solver, query, _, wish| Ok((STAND_IN, solver.method(query, &wish.sampling)?)))
    }

    fn exact(&self, call: &Call, shelf: &Shelf, run: &mut Interpreter<Exact>) -> Result<Real> {
        closed_form::exact(self, call, shelf, run)
    }

    fn record(&self, call: &Call, shelf: &Shelf, run: &mut Interpreter<Recording>) -> Result<Recorded> {
        closed_form::record(self, call, shelf, run)
    }

    fn export(
        &self,
        format: Format,
        labels: &[Label],
        request: &Request,
        run: &mut Interpreter<Doubles>,
    ) -> Result<(String, Option<&'static str>)> {
        export::write(self, format, labels, request, run)
    }

    fn drawing(&self, most: usize, run: &mut Interpreter<Doubles>) -> Result<Option<StateGraph>> {
        let space = Space::explore(most, self, &mut run.in_frame(Frame::default()))?;
        Ok(space.map(|space| space.drawing(self)))
    }
}

impl Rules {
    /// Poses a call's query, and lets `ask` put it to the solver of the process.
    fn consult(
        &self,
        call: &Call,
        request: &Request,
        run: &mut Interpreter<Doubles>,
        ask: impl FnOnce(&mut Solver, &Query<f64>, &InputErrors, &Wish) -> Result<(Bounded, Method)>,
    ) -> Result<Answer> {
        let posed = query::pose(self, call, request, run)?;
        let (states, warning) = (posed.built.states.count(), posed.warning(call));
        let Posed { built, methods, query, errors } = posed;
        request.trail.note(methods);
        if let Asked::States = query.asked {
            return Ok(Answer { value: Bounded::exact(states as f64), method: Method::Exploration, states, warning });
        }

        let solutions = solutions(&built.process, request);
        let mut solver = solutions.solver.borrow_mut();
        let wish = Wish { sampling: request.wish.sampling.for_model(&self.name), ..request.wish };
        let (value, method) = ask(&mut solver, &query, &errors, &wish)?;
        request.shelf.keep(solutions.clone(), solver.bytes(), methods);

        Ok(Answer { value, method, states, warning })
    }
}

fn solutions(process: &Arc<Process>, request: &Request) -> Rc<Solutions> {
    let mut known = request.shelf.all::<Solutions>().into_iter().map(|(solutions, _)| solutions);
    known.find(|solutions| Arc::ptr_eq(&solutions.process, process)).unwrap_or_else(|| {
        let solver = RefCell::new(Solver::new(process.clone(), request.paths.clone()));
        Rc::new(Solutions { process: process.clone(), solver })
    })
}
