//! The long-run questions that come down to one average or one total, which BiCGStab can certify.

use relitab_arithmetic::Bounded;

use super::krylov::BiCgStab;
use crate::accuracy::method::Effort;
use crate::process::Process;
use crate::question::{Question, complement};

/// The certified answer to a question; `None` leaves it to another method. `krylov` keeps the factorisation of this
/// process.
pub fn answer(
    process: &Process,
    krylov: &mut Option<BiCgStab>,
    question: &Question,
    effort: Effort,
) -> Option<Bounded> {
    let (chain, classes) = (&process.chain, process.graph.classes());
    if classes.closed().all(|class| classes.blocks[class].states.len() == 1) {
        let krylov = krylov.get_or_insert_with(|| BiCgStab::new(chain, |state| !classes.is_recurrent(state)));
        until_absorbed(process, krylov, question, effort)
    } else if classes.closed().len() == 1 {
        in_one_class(process, krylov.get_or_insert_with(|| BiCgStab::new(chain, |_| true)), question, effort)
    } else {
        None
    }
}

/// The answer where each closed class is a single state.
fn until_absorbed(process: &Process, krylov: &BiCgStab, question: &Question, effort: Effort) -> Option<Bounded> {
    let (chain, classes) = (&process.chain, process.graph.classes());
    let mut ends = classes.closed().flat_map(|class| classes.blocks[class].members());
    match question {
        Question::Average(reward) if classes.closed().len() > 1 => {
            let last = |state: usize| if classes.is_recurrent(state) { reward[state] } else { 0.0 };
            let at_once: f64 = chain.initial.iter().map(|(state, share)| share * last(*state as usize)).sum();
            Some(Bounded::exact(at_once).plus(krylov.total(chain, &chain.flows(|_, target| last(target)), effort)?))
        }
        Question::Total(reward) if ends.all(|state| reward[state] == 0.0) => krylov.total(chain, reward, effort),
        Question::Moment(1) if !process.may_never_hit() => krylov.total(chain, &process.has_not_hit(), effort),
        Question::Average(_)
        | Question::Total(_)
        | Question::OverTime(..)
        | Question::Frequency(..)
        | Question::Sojourn(_)
        | Question::Moment(_)
        | Question::Quantile(_)
        | Question::Firings(_) => None,
    }
}

fn in_one_class(process: &Process, krylov: &BiCgStab, question: &Question, effort: Effort) -> Option<Bounded> {
    let chain = &process.chain;
    let jumps = |from: &[f64], to: &[f64]| {
        krylov.average(chain, &chain.flows(|state, target| process.is_jump([from, to], state, target).into()), effort)
    };
    match question {
        Question::Average(reward) => krylov.average(chain, reward, effort),
        Question::Frequency(from, to) => jumps(from, to),
        Question::Sojourn(inside) => {
            Some(krylov.average(chain, inside, effort)?.over(jumps(inside, &complement(inside))?))
        }
        Question::Total(_)
        | Question::OverTime(..)
        | Question::Moment(_)
        | Question::Quantile(_)
        | Question::Firings(_) => None,
    }
}
