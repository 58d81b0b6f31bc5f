//! A chain with its expressions compiled.

use std::sync::Arc;

use relitab_base::{Error, Errors, Place, Result};
use relitab_expr::{Arithmetic, Ast, Code, Compiler, Frame, GuardRanges, GuardTree, Interpreter, Names};
use relitab_spec::Timing;

use crate::loops::{Loops, within};

/// The most transitions for which trying all in every state is as quick as looking them up.
const FEW_TRANSITIONS: usize = 48;

/// The variables, initial states and transitions of a chain, with their expressions compiled.
#[derive(Debug)]
pub struct ChainRules {
    pub name: String,
    pub place: Place,
    pub is_discrete: bool,
    pub variables: Vec<String>,
    /// The names of the states, if the model lists them. Its one variable is then the index of the state.
    pub states: Vec<String>,
    /// The least and the greatest value of each variable.
    pub ranges: Vec<[Code; 2]>,
    /// The loops of each variable, of which only a family has any. Its range may read their variables.
    pub(super) families: Vec<Loops>,
    /// The variables whose ranges are only those of their type.
    pub unbounded: Vec<usize>,
    /// The initial states, each as a branch from the state with every variable at its lowest value.
    pub(super) starts: Vec<(Loops, CompiledBranch)>,
    /// A condition that gives the initial states in place of `starts`, and gives them no probabilities.
    pub(super) initial_condition: Option<Code>,
    pub(super) transitions: Vec<CompiledTransition>,
    /// An index from a state to the transitions that it may enable, if the transitions are many.
    pub(super) dispatch: Option<GuardTree>,
    /// Whether some transition is immediate.
    pub has_immediates: bool,
    /// Whether the enabled transitions share each step equally, so that their probabilities are sure to sum to 1.
    pub(super) shares_steps_equally: bool,
    /// Whether the model was read from a PRISM file, so that its errors use the terms of that language.
    pub is_from_prism: bool,
    /// The rows of the matrix, if the model is given as one, to check their sums. An entry written `rest` is `None`.
    pub matrix: Vec<Vec<Option<Code>>>,
    /// The record of which transitions have been enabled in some state.
    pub coverage: relitab_spec::Coverage,
}

/// A guarded transition with its branches. It has one instance for each combination of its loop variables.
#[derive(Debug)]
pub struct CompiledTransition {
    /// The position of its name among those of the model's transitions, if it has one.
    pub name: Option<usize>,
    pub loops: Loops,
    /// The named states that the transition leaves; empty if it may leave any state.
    pub from: Vec<usize>,
    /// The guard.
    pub when: Option<Code>,
    /// A rate, a probability, the law of a clock, or the weight of an immediate transition.
    pub timing: Arc<Code>,
    /// The priority, if the transition is immediate.
    pub priority: Option<Code>,
    /// How the clock behaves, if `timing` is a law.
    pub clock: Option<ClockPolicy>,
    pub branches: Vec<CompiledBranch>,
}

/// How the clock of a transition is started and interrupted.
#[derive(Debug, Clone, Copy)]
pub struct ClockPolicy {
    /// Whether the clock keeps its age while its transition is disabled (preemptive resume).
    pub resumes: bool,
    /// Whether the law depends on the state in which the clock starts.
    pub reads_state: bool,
}

/// An outcome of a transition, or an initial state.
#[derive(Debug)]
pub struct CompiledBranch {
    /// The probability of the branch; `None` stands for 1.
    pub probability: Option<Code>,
    pub set: Vec<CompiledAssignment>,
}

/// A new value for a variable, or for the members of a family that some indices pick.
#[derive(Debug)]
pub struct CompiledAssignment {
    pub variable: usize,
    pub indices: Vec<Code>,
    pub value: Code,
}

impl ChainRules {
    /// Resolves the names in the description of a chain, and compiles its expressions.
    pub fn compile<'s>(
        model: &'s relitab_spec::Model,
        chain: &'s relitab_spec::ChainDescription,
        names: &mut dyn Names<'s>,
    ) -> Result<Self> {
        let compiler = &mut Compiler::new(names, false);
        let (mut ranges, mut families) = (Vec::new(), Vec::new());
        for (variable, (from, to)) in chain.ranges.iter().enumerate() {
            let loops = chain.families.get(&variable).map_or(&[][..], Vec::as_slice);
            let (loops, range) =
                within(loops, compiler, |compiler| Ok([compiler.compile(from)?, compiler.compile(to)?]))?;
            families.push(loops);
            ranges.push(range);
        }
        let mut starts = Vec::new();
        for start in &chain.starts {
            starts.push(within(&start.loops, compiler, |compiler| CompiledBranch::compile(&start.branch, compiler))?);
        }

        compiler.enter_state(&model.names);
        let initial_condition = optional(&chain.initial_condition, compiler)?;
        let mut shared = None;
        let transitions: Vec<CompiledTransition> = Errors::all(chain.transitions.iter().map(|transition| {
            let compiled = CompiledTransition::compile(transition, model.names.slots(), shared.clone(), compiler)?;
            shared = chain.shares_steps_equally.then(|| compiled.timing.clone());
            Ok(compiled)
        }))?;
        let row = |row: &Vec<Option<Ast>>| row.iter().map(|entry| optional(entry, compiler)).collect();
        let matrix = chain.matrix.iter().map(row).collect::<Result<_>>()?;

        let needs = transitions.iter().map(|transition| transition.needs(model.names.slots()));
        let dispatch = (transitions.len() > FEW_TRANSITIONS).then(|| GuardTree::new(&Vec::from_iter(needs)));

        Ok(Self {
            name: model.name.value.clone(),
            place: model.name.place.clone(),
            is_discrete: chain.is_discrete,
            variables: model.names.variables.clone(),
            states: model.names.states.keys().cloned().collect(),
            ranges,
            families,
            unbounded: chain.unbounded.clone(),
            starts,
            initial_condition,
            has_immediates: transitions.iter().any(|transition| transition.priority.is_some()),
            transitions,
            dispatch,
            shares_steps_equally: chain.shares_steps_equally,
            is_from_prism: !model.files.is_empty(),
            matrix,
            coverage: chain.coverage.clone(),
        })
    }

    /// The expressions that decide which states and edges there are.
    pub fn graph_expressions(&self) -> impl Iterator<Item = &Code> {
        let of_transitions = self.transitions.iter().flat_map(|transition| {
            let targets = transition.branches.iter().flat_map(CompiledBranch::assigned);
            transition.loops.ends().chain(&transition.when).chain(&transition.priority).chain(targets)
        });
        self.families.iter().flat_map(Loops::ends).chain(self.ranges.iter().flatten()).chain(of_transitions)
    }

    /// The expressions of weights and initial states. A weight changes the graph only by becoming zero, which
    /// `for_each_flow` notices.
    pub fn weight_expressions(&self) -> impl Iterator<Item = &Code> {
        let of_starts = self
            .starts
            .iter()
            .flat_map(|(loops, branch)| loops.ends().chain(&branch.probability).chain(branch.assigned()));
        let of_transitions = self.transitions.iter().flat_map(|transition| {
            transition.branches.iter().flat_map(|branch| &branch.probability).chain([&*transition.timing])
        });
        of_starts.chain(&self.initial_condition).chain(of_transitions).chain(self.matrix.iter().flatten().flatten())
    }

    /// The word for a transition's weight in messages: a probability in discrete time, and else a rate.
    pub fn weight_name(&self) -> &'static str {
        if self.is_discrete { "probability" } else { "rate" }
    }

    /// Whether some transition is timed by a law, and not by a rate.
    pub fn has_clocks(&self) -> bool {
        self.transitions.iter().any(|transition| transition.clock.is_some())
    }

    /// Whether some weight, law or initial state reads `time()`, directly or through parameters.
    pub fn reads_time<A: Arithmetic>(&self, run: &mut Interpreter<A>) -> bool {
        run.knows_time() && self.weight_expressions().any(|code| run.reads_time(code))
    }

    /// The variables that have no upper end in this run.
    pub fn endless_variables<A: Arithmetic>(&self, run: &mut Interpreter<A>) -> Result<Vec<usize>> {
        let mut endless = Vec::new();
        for (variable, ([_, to], loops)) in self.ranges.iter().zip(&self.families).enumerate() {
            let mut has_no_end = false;
            if to.as_typed_number().is_none_or(f64::is_infinite) {
                loops.each(&mut run.in_frame(Frame::default()), &mut |run| {
                    is_infinite(to, run).map(|is| has_no_end |= is)
                })?;
            }
            endless.extend(has_no_end.then_some(variable));
        }
        Ok(endless)
    }

    /// The error of some work that needs all the states, in a model in which a variable has no upper end.
    pub fn needs_an_upper_end(&self, variable: usize) -> Error {
        let name = &self.variables[variable];
        let error =
            self.ranges[variable][1].place.error(format!("this needs a finite model, and `{name}` has no upper end"));
        error.hint("give it one, and guard the transitions that raise it")
    }

    /// Whether some variable is a family.
    pub fn has_families(&self) -> bool {
        self.families.iter().any(|loops| loops.slots().next().is_some())
    }
}

/// Whether the upper end of a range is `inf`.
pub fn is_infinite<A: Arithmetic>(end: &Code, run: &mut Interpreter<A>) -> Result<bool> {
    Ok(run.numbers.nearest(&run.number(end)?) == Some(f64::INFINITY))
}

fn optional(ast: &Option<Ast>, compiler: &mut Compiler) -> Result<Option<Code>> {
    ast.as_ref().map(|ast| compiler.compile(ast)).transpose()
}

impl CompiledTransition {
    /// The transition's rate, unless it has a clock, and the probabilities of its branches.
    pub fn weights(&self) -> impl Iterator<Item = &Code> {
        let rate = self.clock.is_none().then_some(&*self.timing);
        rate.into_iter().chain(self.branches.iter().flat_map(|branch| &branch.probability))
    }

    /// Whether the transition's rate or the probability of one of its branches reads `time()`.
    #[inline]
    pub fn varies<A: Arithmetic>(&self, run: &mut Interpreter<A>) -> bool {
        run.knows_time() && self.weights().any(|code| run.reads_time(code))
    }

    /// The ranges in which the variables must lie for the transition to be enabled, for the dispatch index.
    fn needs(&self, variables: usize) -> GuardRanges {
        let mut needs = self.when.as_ref().map(|when| GuardRanges::of(when, variables)).unwrap_or_default();
        if let Some((first, last)) = self.from.iter().min().zip(self.from.iter().max()) {
            needs.add(0, [*first as f64, *last as f64]);
        }
        needs
    }

    fn compile(
        transition: &relitab_spec::Transition,
        variables: usize,
        shared: Option<Arc<Code>>,
        compiler: &mut Compiler,
    ) -> Result<Self> {
        let timing = transition.timing.expression();
        let (resumes, priority) = match &transition.timing {
            Timing::Rate(_) => (None, None),
            Timing::Clock { resumes, .. } => (Some(*resumes), None),
            Timing::Immediate { priority, .. } => (None, priority.clone().or(Some(Ast::number(1.0, &timing.place)))),
        };
        let (loops, (when, priority, timing, branches)) = within(&transition.loops, compiler, |compiler| {
            let (when, priority) = (optional(&transition.when, compiler)?, optional(&priority, compiler)?);
            let timing = shared.map_or_else(|| compiler.compile(timing).map(Arc::new), Ok)?;
            let branches = transition.branches.iter().map(|branch| CompiledBranch::compile(branch, compiler));
            Ok((when, priority, timing, branches.collect::<Result<_>>()?))
        })?;
        let reads_state = timing.free_slots().iter().any(|slot| *slot < variables);
        let clock = resumes.map(|resumes| ClockPolicy { resumes, reads_state });
        Ok(Self {
            name: transition.name,
            loops,
            from: transition.from.clone(),
            when,
            timing,
            priority,
            clock,
            branches,
        })
    }
}

impl CompiledBranch {
    /// The indices and the values of its assignments.
    pub fn assigned(&self) -> impl Iterator<Item = &Code> {
        self.set.iter().flat_map(|assignment| assignment.indices.iter().chain([&assignment.value]))
    }

    fn compile(branch: &relitab_spec::Branch, compiler: &mut Compiler) -> Result<Self> {
        let mut set = Vec::new();
        for relitab_spec::Assignment { variable, indices, value } in &branch.set {
            let indices = indices.iter().map(|index| compiler.compile(index)).collect::<Result<_>>()?;
            set.push(CompiledAssignment { variable: *variable, indices, value: compiler.compile(value)? });
        }
        Ok(Self { probability: optional(&branch.probability, compiler)?, set })
    }
}
