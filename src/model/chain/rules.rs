//! A model with its expressions compiled.

use std::sync::Arc;

use crate::error::{Errors, Place, Result};
use crate::expr::{Ast, Code, Compiler, Context, Loop, Names};
use crate::number;
use crate::spec::{self, Timing};

/// Of one `for`.
const MAX_INSTANCES: i64 = 2_000_000;

#[derive(Debug)]
pub(crate) struct Rules {
    pub name: String,
    pub(crate) place: Place,
    pub(crate) is_discrete: bool,
    pub(crate) variables: Vec<String>,
    pub(crate) states: Vec<String>,
    pub(crate) ranges: Vec<[Code; 2]>,
    pub(crate) starts: Vec<(Loops, Branch)>,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) matrix: Vec<Vec<Option<Code>>>,
    pub(crate) coverage: spec::Coverage,
}

#[derive(Debug)]
pub(crate) struct Transition {
    pub loops: Loops,
    pub from: Vec<usize>,
    pub when: Option<Code>,
    /// A rate, a probability or the law of a clock.
    pub timing: Arc<Code>,
    pub clock: Option<Clock>,
    pub branches: Vec<Branch>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Clock {
    pub resumes: bool,
    /// Whether the law depends on the state in which the clock starts.
    pub reads_state: bool,
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub probability: Option<Code>,
    pub set: Vec<(usize, Code)>,
}

/// Nested loops, each with its slot and the ends of its range.
#[derive(Debug)]
pub(crate) struct Loops(pub Vec<(usize, [Code; 2])>);

impl Rules {
    pub fn compile<'s>(model: &'s spec::Model, names: &mut dyn Names<'s>) -> Result<Self> {
        let compiler = &mut Compiler::new(names, false);
        let ranges = model
            .ranges
            .iter()
            .map(|(from, to)| Ok([compiler.compile(from)?, compiler.compile(to)?]))
            .collect::<Result<_>>()?;
        let start =
            |start: &spec::Start| within(&start.loops, compiler, |compiler| Branch::compile(&start.branch, compiler));
        let starts = model.starts.iter().map(start).collect::<Result<_>>()?;
        compiler.enter_state(&model.names);
        let mut shared = None;
        let transitions = Errors::all(model.transitions.iter().map(|transition| {
            let compiled = Transition::compile(transition, model.names.slots(), shared.clone(), compiler)?;
            shared = model.has_one_timing.then(|| compiled.timing.clone());
            Ok(compiled)
        }))?;
        let row = |row: &Vec<Option<Ast>>| row.iter().map(|entry| optional(entry, compiler)).collect();
        Ok(Self {
            name: model.name.value.clone(),
            place: model.name.place.clone(),
            is_discrete: model.is_discrete,
            variables: model.names.variables.clone(),
            states: model.names.states.keys().cloned().collect(),
            ranges,
            starts,
            transitions,
            coverage: model.coverage.clone(),
            matrix: model.matrix.iter().map(row).collect::<Result<_>>()?,
        })
    }

    /// The expressions that decide which states and edges there are.
    pub fn shaping(&self) -> impl Iterator<Item = &Code> {
        let of_transitions = self.transitions.iter().flat_map(|transition| {
            let targets = transition.branches.iter().flat_map(|branch| &branch.set).map(|(_, value)| value);
            transition.loops.ends().chain(&transition.when).chain(targets)
        });
        self.ranges.iter().flatten().chain(of_transitions)
    }

    /// The other expressions. They change the graph only by becoming zero, which `weigh` notices.
    pub fn weighing(&self) -> impl Iterator<Item = &Code> {
        let of_starts = self.starts.iter().flat_map(|(loops, branch)| {
            loops.ends().chain(&branch.probability).chain(branch.set.iter().map(|(_, value)| value))
        });
        let of_transitions = self.transitions.iter().flat_map(|transition| {
            transition.branches.iter().flat_map(|branch| &branch.probability).chain([&*transition.timing])
        });
        of_starts.chain(of_transitions).chain(self.matrix.iter().flatten().flatten())
    }

    /// How many variables a state has.
    pub fn slots(&self) -> usize {
        self.ranges.len()
    }

    pub(crate) fn has_clocks(&self) -> bool {
        self.transitions.iter().any(|transition| transition.clock.is_some())
    }

    /// A state as the user would write it.
    pub(crate) fn describe(&self, values: &[f64]) -> String {
        if let Some(name) = self.states.get(values[0] as usize) {
            return name.clone();
        }
        let pairs: Vec<String> =
            self.variables.iter().zip(values).map(|(name, value)| format!("{name} = {value}")).collect();
        format!("({})", pairs.join(", "))
    }
}

fn optional(ast: &Option<Ast>, compiler: &mut Compiler) -> Result<Option<Code>> {
    ast.as_ref().map(|ast| compiler.compile(ast)).transpose()
}

/// Compiles some loops, and a body with their variables in scope.
fn within<T>(
    loops: &[Loop],
    compiler: &mut Compiler,
    body: impl FnOnce(&mut Compiler) -> Result<T>,
) -> Result<(Loops, T)> {
    let mut compiled = Vec::new();
    for Loop { name, from, to } in loops {
        let ends = [compiler.compile(from)?, compiler.compile(to)?];
        compiled.push((compiler.enter_local(&name.value), ends));
    }
    let body = body(compiler)?;
    loops.iter().for_each(|_| compiler.leave());
    Ok((Loops(compiled), body))
}

impl Transition {
    fn compile(
        transition: &spec::Transition,
        variables: usize,
        shared: Option<Arc<Code>>,
        compiler: &mut Compiler,
    ) -> Result<Self> {
        let (timing, resumes) = match &transition.timing {
            Timing::Rate(rate) => (rate, None),
            Timing::Clock { law, resumes } => (law, Some(*resumes)),
        };
        let (loops, (when, timing, branches)) = within(&transition.loops, compiler, |compiler| {
            let (when, timing) = (
                optional(&transition.when, compiler)?,
                shared.map_or_else(|| compiler.compile(timing).map(Arc::new), Ok)?,
            );
            Ok((
                when,
                timing,
                transition.branches.iter().map(|branch| Branch::compile(branch, compiler)).collect::<Result<_>>()?,
            ))
        })?;
        let clock = resumes.map(|resumes| Clock { resumes, reads_state: timing.reads_slot_below(variables) });
        Ok(Self { loops, from: transition.from.clone(), when, timing, clock, branches })
    }

    /// Its rate or, in discrete time, its probability. A clock counts as 1.
    pub fn rate(&self, is_discrete: bool, context: &mut impl Context, frame: &mut [f64]) -> Result<f64> {
        if self.clock.is_some() {
            return Ok(1.0);
        }
        weight(&self.timing, if is_discrete { "probability" } else { "rate" }, context, frame)
    }
}

impl Branch {
    fn compile(branch: &spec::Branch, compiler: &mut Compiler) -> Result<Self> {
        let set = branch
            .set
            .iter()
            .map(|(variable, value)| Ok((*variable, compiler.compile(value)?)))
            .collect::<Result<_>>()?;
        Ok(Self { probability: optional(&branch.probability, compiler)?, set })
    }

    pub fn probability(&self, context: &mut impl Context, frame: &mut [f64]) -> Result<f64> {
        self.probability.as_ref().map_or(Ok(1.0), |probability| weight(probability, "probability", context, frame))
    }
}

#[inline]
pub(crate) fn weight(code: &Code, what: &str, context: &mut impl Context, frame: &mut [f64]) -> Result<f64> {
    match code.number(context, frame)? {
        value if value == 0.0 || (1e-300..=1e300).contains(&value) => Ok(value),
        value if value < 0.0 => Err(code.place.error(format!("this {what} is negative: {}", number::brief(value, 10)))),
        value => Err(code.place.error(format!("this {what} is {}, outside 1e-300 to 1e300", number::brief(value, 10)))),
    }
}

impl Loops {
    fn ends(&self) -> impl Iterator<Item = &Code> {
        self.0.iter().flat_map(|(_, ends)| ends)
    }

    /// Runs `body` for every combination of the loop variables.
    pub fn each<C: Context>(
        &self,
        context: &mut C,
        frame: &mut [f64],
        body: &mut impl FnMut(&mut C, &mut [f64]) -> Result<()>,
    ) -> Result<()> {
        self.each_from(0, context, frame, body)
    }

    fn each_from<C: Context>(
        &self,
        depth: usize,
        context: &mut C,
        frame: &mut [f64],
        body: &mut impl FnMut(&mut C, &mut [f64]) -> Result<()>,
    ) -> Result<()> {
        let Some((slot, [from, to])) = self.0.get(depth) else { return body(context, frame) };
        from.up_to(to, MAX_INSTANCES, context, frame, |value, context, frame| {
            frame[*slot] = value;
            self.each_from(depth + 1, context, frame, body)
        })
    }
}
