//! Explores a small Markov model with its rates in another kind of number.

use indexmap::IndexSet;

use super::rules::{Branch, Loops, Rules, Transition};
use super::space::SUM_TOLERANCE;
use crate::error::Result;
use crate::expr::{Arithmetic, Code, Operator, Term};
use crate::solve::{MAX_SYMBOLIC_STATES, Scalar, SymbolicChain};

/// The values of the variables in each state, and the chain between them.
pub(crate) struct SymbolicModel<N> {
    pub states: Vec<Vec<i64>>,
    pub chain: SymbolicChain<N>,
    /// Weights and sums, each with the bounds that it must keep for the chain to be the model's.
    pub limits: Vec<(N, [f64; 2])>,
}

struct Explorer<'a, A: Arithmetic> {
    limits: Vec<(A::Number, [f64; 2])>,
    rules: &'a Rules,
    numbers: &'a mut A,
    frame: &'a mut [f64],
    ranges: Vec<[i64; 2]>,
    states: IndexSet<Vec<i64>>,
}

type Edges<N> = Vec<(usize, N)>;

impl<N: Scalar> SymbolicModel<N> {
    pub fn explore<A: Arithmetic<Number = N>>(
        rules: &Rules,
        numbers: &mut A,
        frame: &mut [f64],
        checks_sums: bool,
    ) -> Result<Self> {
        let ends = |[from, to]: &[Code; 2]| Ok([numbers.integer(from, frame)?, numbers.integer(to, frame)?]);
        let ranges: Vec<[i64; 2]> = rules.ranges.iter().map(ends).collect::<Result<_>>()?;
        let (lowest, mut initial): (Vec<i64>, _) = (ranges.iter().map(|ends| ends[0]).collect(), Vec::new());
        let mut explorer = Explorer { rules, numbers, frame, ranges, states: IndexSet::new(), limits: Vec::new() };
        for (loops, branch) in &rules.starts {
            explorer.each(&loops.0, &mut |explorer| explorer.follow(branch, &N::whole(1), &lowest, &mut initial))?;
        }
        let (mut all, one) = (Vec::new(), [1.0 - SUM_TOLERANCE, 1.0 + SUM_TOLERANCE]);
        if checks_sums {
            explorer.limit_sum(initial.iter().map(|start| start.1.clone()).collect(), one)?;
            explorer.limit_matrix()?;
        }
        while let Some(values) = explorer.states.get_index(all.len()).cloned() {
            let mut edges = Vec::new();
            values.iter().zip(explorer.frame.iter_mut()).for_each(|(value, slot)| *slot = *value as f64);
            for transition in
                rules.transitions.iter().filter(|own| own.from.is_empty() || own.from.contains(&(values[0] as usize)))
            {
                let Loops(loops) = &transition.loops;
                let outcome = explorer.each(loops, &mut |explorer| explorer.fire(transition, &values, &mut edges));
                outcome.map_err(|error| error.in_state(rules.describe(explorer.frame)))?;
            }
            if checks_sums && rules.is_discrete {
                explorer.limit_sum(edges.iter().map(|edge| edge.1.clone()).collect(), [0.0, one[1]])?;
            }
            edges.retain(|(target, _)| *target != all.len());
            all.push(edges);
        }
        Ok(Self {
            states: explorer.states.into_iter().collect(),
            limits: explorer.limits,
            chain: SymbolicChain { edges: all, initial, is_discrete: rules.is_discrete },
        })
    }
}

impl<N: Scalar, A: Arithmetic<Number = N>> Explorer<'_, A> {
    fn each(&mut self, loops: &[(usize, [Code; 2])], body: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let Some(((slot, ends), inner)) = loops.split_first() else { return body(self) };
        self.numbers.range(ends.each_ref(), self.frame)?.try_for_each(|value| {
            self.frame[*slot] = value as f64;
            self.each(inner, body)
        })
    }

    fn limit_sum(&mut self, terms: Vec<N>, bounds: [f64; 2]) -> Result<()> {
        let sum = terms.iter().try_fold(N::whole(0), |sum, term| self.numbers.apply(Operator::Add, &sum, term))?;
        self.limits.push((sum, bounds));
        Ok(())
    }

    /// A row with a diagonal of its own must add up, and no other entry may be negative.
    fn limit_matrix(&mut self) -> Result<()> {
        for (from, row) in self.rules.matrix.iter().enumerate() {
            self.frame[0] = from as f64;
            let mut others = N::whole(0);
            for (_, entry) in row.iter().enumerate().filter(|(to, _)| *to != from || self.rules.is_discrete) {
                let entry = entry.as_ref().map_or(Ok(N::whole(0)), |entry| self.numbers.number(entry, self.frame))?;
                others = self.numbers.apply(Operator::Add, &others, &entry)?;
                self.limits.push((entry, [0.0, 1e300]));
            }
            if let Some(diagonal) = row[from].as_ref() {
                let diagonal = self.numbers.number(diagonal, self.frame)?;
                self.limits.push(match self.rules.is_discrete {
                    true => (others, [1.0 - SUM_TOLERANCE, 1.0 + SUM_TOLERANCE]),
                    false if others.is_zero() => (diagonal, [0.0; 2]),
                    false => (
                        self.numbers.apply(Operator::Divide, &diagonal, &others)?,
                        [-1.0 - SUM_TOLERANCE, -1.0 + SUM_TOLERANCE],
                    ),
                });
            }
        }
        Ok(())
    }

    fn fire(&mut self, transition: &Transition, values: &[i64], edges: &mut Edges<N>) -> Result<()> {
        if !transition.when.as_ref().map_or(Ok(true), |when| self.numbers.holds(when, self.frame))? {
            return Ok(());
        }
        let rate = match (self.numbers.term(&transition.timing, self.frame)?, transition.clock) {
            (Term::Number(rate), None) => rate,
            (Term::Law(form, arguments), Some(clock)) if form.name == "exponential" && !clock.reads_state => self
                .numbers
                .of_law("moment", (form, &arguments), &N::whole(1))
                .and_then(|mean| self.numbers.apply(Operator::Divide, &N::whole(1), &mean))?,
            _ => return Err(transition.timing.place.error("closed forms need a Markov chain, and this is not a rate")),
        };
        let first = self.limits.len();
        transition
            .branches
            .iter()
            .filter(|_| !rate.is_zero())
            .try_for_each(|branch| self.follow(branch, &rate, values, edges))?;
        let shares = self.limits[first..].iter().step_by(2).map(|(share, _)| share.clone()).collect();
        if transition.branches.iter().any(|branch| branch.probability.is_some()) {
            self.limit_sum(shares, [0.0, 1.0 + SUM_TOLERANCE])
        } else {
            Ok(())
        }
    }

    fn follow(&mut self, branch: &Branch, rate: &N, values: &[i64], edges: &mut Edges<N>) -> Result<()> {
        let share =
            branch.probability.as_ref().map_or(Ok(N::whole(1)), |share| self.numbers.number(share, self.frame))?;
        let (weight, mut values) = (self.numbers.apply(Operator::Multiply, rate, &share)?, values.to_vec());
        if weight.is_zero() {
            return Ok(());
        }
        self.limits.extend([(share, [0.0, 1e300]), (weight.clone(), [1e-290, 1e290])]);
        for (variable, code) in &branch.set {
            let [low, high] = self.ranges[*variable];
            values[*variable] = Some(self.numbers.integer(code, self.frame)?)
                .filter(|value| (low..=high).contains(value))
                .ok_or_else(|| code.place.error(format!("this is outside {low}..{high}")))?;
        }
        edges.push((self.states.insert_full(values).0, weight));
        if self.states.len() > MAX_SYMBOLIC_STATES {
            let error = self
                .rules
                .place
                .error(format!("this model is too large for a closed form: the limit is {MAX_SYMBOLIC_STATES} states"));
            return Err(error.hint("make it smaller with `--set`"));
        }
        Ok(())
    }
}
