//! What the firings that a reward counts earn, state by state, in any arithmetic.
//!
//! A transition with a rate earns at that rate, so it only adds to the reward of its state. The immediate transitions
//! that it sets off are credited to it.

use relitab_base::{Error, Result};
use relitab_expr::{Arithmetic, Call, Frame, Interpreter};

use crate::chain::build::vanishing::{Elimination, Step, Target, VanishingStates};
use crate::chain::build::weights::target_of;
use crate::chain::explore::initial::initial;
use crate::chain::explore::packing::Packing;
use crate::chain::explore::space::{SmallSpace, TransitionInstance};
use crate::chain::explore::successor::{SuccessorVisitor, visit_some_successors};
use crate::chain::rules::{ChainRules, CompiledBranch, CompiledTransition};

/// What the firings from one tangible state earn.
pub struct StateGains<N> {
    /// The rate of gain from the transitions with rates.
    pub rate: N,
    /// What one firing of each clock earns.
    pub of_clocks: Vec<(TransitionInstance, N)>,
}

/// Works out the gains of a call's counted firings.
pub struct Gains<'a, 'r, A: Arithmetic> {
    rules: &'a ChainRules,
    call: &'a Call,
    packing: &'a Packing,
    /// The states with the vanishing ones, if the call counts immediate transitions.
    with_vanishing: Option<&'a SmallSpace>,
    /// The interpreter in the frame of the call.
    run: &'a mut Interpreter<'r, A>,
    elimination: Elimination<usize, A::Number>,
}

/// A transition that can fire in a state.
struct Firing<N> {
    instance: TransitionInstance,
    weight: N,
    /// The weights of its branches with their targets, which only a count of immediate transitions needs.
    branches: Vec<(Target<usize>, N)>,
}

impl<'a, 'r, A: Arithmetic> Gains<'a, 'r, A> {
    /// The gains of a call, in a model whose states have a packing. `space` may be `None` for a large model.
    pub fn new(
        rules: &'a ChainRules,
        call: &'a Call,
        packing: &'a Packing,
        space: Option<&'a SmallSpace>,
        run: &'a mut Interpreter<'r, A>,
    ) -> Self {
        let with_vanishing = space.filter(|_| counts_immediates(call, rules));
        Self { rules, call, packing, with_vanishing, run, elimination: Elimination::default() }
    }

    /// What the transitions that leave a tangible state earn, of those for which `is_wanted` holds.
    pub fn in_state(
        &mut self,
        key: &[u64],
        is_wanted: impl Fn(&CompiledTransition) -> bool,
    ) -> Result<StateGains<A::Number>> {
        let numbers = self.run.numbers;
        let mut gains = StateGains { rate: numbers.whole(0), of_clocks: Vec::new() };
        for Firing { instance, weight, branches } in self.firings(key, is_wanted)? {
            let mut gain = self.own_gain(key, &instance, &weight)?;
            for (target, weight) in branches {
                gain = numbers.add(&gain, &numbers.multiply(&weight, &self.on_the_way(target)?)?)?;
            }
            match self.rules.transitions[instance.transition].clock {
                Some(_) => gains.of_clocks.push((instance, gain)),
                None => gains.rate = numbers.add(&gains.rate, &gain)?,
            }
        }
        Ok(gains)
    }

    /// What the immediate transitions earn that fire at time 0.
    pub fn at_the_start(&mut self) -> Result<A::Number> {
        let (numbers, mut gain) = (self.run.numbers, self.run.numbers.whole(0));
        let Some(space) = self.with_vanishing else { return Ok(gain) };
        for (key, probability) in initial(self.rules, self.packing, &mut self.run.in_frame(Frame::default()))? {
            let on_the_way = self.on_the_way(target_at(&key, space))?;
            gain = numbers.add(&gain, &numbers.multiply(&probability, &on_the_way)?)?;
        }
        Ok(gain)
    }

    /// The expected gain from entering a state until time passes again.
    fn on_the_way(&mut self, target: Target<usize>) -> Result<A::Number> {
        let (numbers, mut elimination) = (self.run.numbers, std::mem::take(&mut self.elimination));
        let gain = elimination.outcome(target, self, numbers)?.gain.clone();
        self.elimination = elimination;
        Ok(gain)
    }

    /// The weight of a firing times its coefficient in the state before it, or 0 if its name is not counted.
    fn own_gain(&mut self, key: &[u64], instance: &TransitionInstance, weight: &A::Number) -> Result<A::Number> {
        let (call, name) = (self.call, self.rules.transitions[instance.transition].name);
        let Some(position) = call.counted.iter().position(|counted| Some(*counted) == name) else {
            return Ok(self.run.numbers.whole(0));
        };
        let coefficient =
            self.packing.value(key, &call.coefficients()[position], call.first_slot, self.rules, self.run)?;
        self.run.numbers.multiply(weight, &coefficient)
    }

    /// The wanted transitions that can fire in a state, and may earn something.
    fn firings(
        &mut self,
        key: &[u64],
        is_wanted: impl Fn(&CompiledTransition) -> bool,
    ) -> Result<Vec<Firing<A::Number>>> {
        let (rules, call, packing) = (self.rules, self.call, self.packing);
        let may_earn = |transition: &CompiledTransition| {
            is_wanted(transition) && (self.with_vanishing.is_some() || is_counted(transition, call))
        };
        let mut visitor = FiringVisitor { rules, key, space: self.with_vanishing, enabled: None, firings: Vec::new() };
        let run = &mut self.run.in_frame(Frame::default());
        packing.enter(key, 0, run);
        visit_some_successors(rules, may_earn, &mut visitor, run)
            .map_err(|error| packing.in_state(error, key, rules))?;
        Ok(visitor.firings)
    }
}

/// Whether a call counts the firings of a transition.
pub fn is_counted(transition: &CompiledTransition, call: &Call) -> bool {
    transition.name.is_some_and(|name| call.counted.contains(&name))
}

/// Whether a call counts the firings of some immediate transition, which any other may then set off.
pub fn counts_immediates(call: &Call, rules: &ChainRules) -> bool {
    rules.transitions.iter().any(|transition| transition.priority.is_some() && is_counted(transition, call))
}

fn target_at(key: &[u64], space: &SmallSpace) -> Target<usize> {
    target_of(space.keys.get_index_of(key).expect("the space has every state that can be reached"), space)
}

impl<A: Arithmetic> VanishingStates for Gains<'_, '_, A> {
    type State = usize;
    type Number = A::Number;

    fn step(&mut self, state: &usize) -> Result<Step<usize, A::Number>> {
        let (numbers, key) = (self.run.numbers, &self.with_vanishing.expect("a state is vanishing").keys[*state]);
        let mut step = Step { branches: Vec::new(), gain: numbers.whole(0) };
        for Firing { instance, weight, branches } in self.firings(key, |_| true)? {
            step.gain = numbers.add(&step.gain, &self.own_gain(key, &instance, &weight)?)?;
            step.branches.extend(branches);
        }
        Ok(step)
    }

    fn trap(&self, state: &usize) -> Error {
        self.with_vanishing.expect("a state is vanishing").trap(*state, self.rules)
    }
}

/// Lists the transitions that can fire in one state.
struct FiringVisitor<'a, N> {
    rules: &'a ChainRules,
    key: &'a [u64],
    space: Option<&'a SmallSpace>,
    enabled: Option<TransitionInstance>,
    firings: Vec<Firing<N>>,
}

impl<A: Arithmetic> SuccessorVisitor<A> for FiringVisitor<'_, A::Number> {
    const KNOWS_THE_TIME: bool = true;

    fn enabled(&mut self, transition: usize, run: &Interpreter<A>) {
        self.enabled = Some(TransitionInstance::in_the_frame(transition, self.rules, run));
    }

    fn fires(&mut self, weight: &A::Number) {
        let instance = self.enabled.take().expect("only an enabled transition fires");
        self.firings.push(Firing { instance, weight: weight.clone(), branches: Vec::new() });
    }

    fn taken(&mut self, branch: &CompiledBranch, weight: A::Number, run: &mut Interpreter<A>) -> Result<()> {
        if let Some((space, firing)) = self.space.zip(self.firings.last_mut()) {
            firing.branches.push((target_at(&space.packing.target(self.key, branch, self.rules, run)?, space), weight));
        }
        Ok(())
    }
}
