//! How each event of a structure behaves, in the numbers of one run.

use std::rc::Rc;

use indexmap::IndexSet;
use relitab_arithmetic::Doubt;
use relitab_base::{Result, number};
use relitab_expr::{Allowed, Arithmetic, Code, Interpreter, Operator, Value};
use relitab_laws::Memoryless;
use relitab_logic::bdd::ProbabilityPair;
use relitab_logic::dynamic::EventAbilities;
use relitab_markov::{SUM_TOLERANCE, WEIGHTS};
use relitab_spec::PartAttribute;

use super::ageing::{Ageing, Duration, Tests};
use super::common_cause;
use crate::structure::logic::shape::{PartInstance, StructureShape};
use crate::structure::rules::{CompiledPart, StructureRules};

/// How the probability of one basic event depends on the time.
#[derive(Clone)]
pub enum EventBehaviour<N> {
    /// A probability that is constant.
    Fixed(ProbabilityPair<N>),
    /// A probability that is given by an expression of `time()`.
    Timed,
    /// A random life, perhaps with repairs and tests.
    Ageing(Rc<Ageing<N>>),
    /// A share of another's probability, which a common-cause factor has split off.
    Share(N, Rc<EventBehaviour<N>>),
}

/// The behaviours of all basic events of a structure, in the order of the events.
pub struct EventBehaviours<N> {
    pub all: Vec<EventBehaviour<N>>,
    /// What each event can do in a chain, which is all that an exploration needs of its behaviour.
    pub abilities: Rc<[EventAbilities]>,
    /// The first test and the interval of each schedule, as bits.
    pub schedules: IndexSet<[u64; 2]>,
}

impl<N: Clone> EventBehaviours<N> {
    /// Evaluates the data of every part, and shares those of each common-cause group among its events. Fails if the
    /// members of a group differ.
    pub fn new<A: Arithmetic<Number = N>>(
        rules: &StructureRules,
        shape: &StructureShape,
        run: &mut Interpreter<A>,
    ) -> Result<Self> {
        let numbers = run.numbers;
        let (mut whole, mut of_further_levels) = (Vec::new(), Vec::new());
        for instance in &shape.instances {
            if !instance.levels.is_empty() {
                let mut events = of_levels(instance, rules, run)?.into_iter().map(EventBehaviour::Fixed);
                whole.push(events.next().unwrap_or(EventBehaviour::Fixed(ProbabilityPair::certain(false, numbers))));
                of_further_levels.extend(events);
                continue;
            }
            let behaviour =
                EventBehaviour::read(&rules.parts[instance.part], rules, &mut run.in_frame(instance.frame(numbers)));
            whole.push(behaviour.map_err(|error| error.in_part(instance.describe(rules)))?);
        }

        let mut all = whole.clone();
        for (index, group) in rules.groups.iter().enumerate() {
            let members: Vec<usize> =
                (0..whole.len()).filter(|member| shape.instances[*member].group == Some(index)).collect();
            let data = |member: usize| {
                whole[member].fingerprint(
                    &rules.parts[shape.instances[member].part],
                    &shape.instances[member].indices,
                    numbers,
                )
            };
            if let Some(odd) = members.iter().find(|member| data(**member) != data(members[0])) {
                let [first, odd] = [members[0], *odd].map(|member| shape.instances[member].describe(rules));
                let error = group
                    .place
                    .error(format!("the members of a group need equal data, and `{first}` and `{odd}` differ"));
                return Err(error.hint("only `first_test` may differ, among members with a `rate` and no `repair`"));
            }
            let shares = common_cause::shares(group, members.len(), run)?;
            let share = |subset: &[usize]| {
                let behaviour = whole[subset[0]].share(&shares[subset.len() - 1], rules, numbers)?;
                Ok(behaviour.also_tested_with(subset[1..].iter().map(|member| &whole[*member]), numbers))
            };
            for member in &members {
                all[*member] = share(&[*member])?;
            }
            for cause in shape.common_causes.iter().filter(|cause| cause.group == index) {
                all.push(share(&cause.instances)?);
            }
        }

        all.extend(of_further_levels);

        let mut schedules = IndexSet::new();
        let abilities = all.iter().map(|behaviour| behaviour.abilities(&mut schedules, numbers)).collect();
        Ok(Self { all, abilities, schedules })
    }
}

impl CompiledPart {
    /// The expression of the part's `probability` or `reliability`, if it has one.
    pub fn given(&self) -> Option<&Code> {
        self.data.get(&PartAttribute::Probability).or(self.data.get(&PartAttribute::Reliability))
    }

    /// The probability that the part has failed, by its `probability` or its `reliability`.
    pub fn probability<A: Arithmetic>(&self, run: &mut Interpreter<A>) -> Result<ProbabilityPair<A::Number>> {
        let given = self.given().expect("a part that does not age is given a probability");
        Ok(read_probability(given, self, run)?.negated_if(self.data.contains_key(&PartAttribute::Reliability)))
    }
}

/// The probability of each level of a block but the last, given that it has no earlier one. Nothing is subtracted.
fn of_levels<A: Arithmetic>(
    instance: &PartInstance,
    rules: &StructureRules,
    run: &mut Interpreter<A>,
) -> Result<Vec<ProbabilityPair<A::Number>>> {
    let (numbers, code) = (run.numbers, &rules.parts[instance.part].data[&PartAttribute::Probabilities]);
    let shares = instance.numbers(code, rules, run)?;
    let fault = |message: String| Err(code.place.error(message).in_part(instance.describe(rules)));
    if shares.len() != instance.levels.len() {
        return fault(format!(
            "the numbers of probabilities and of levels differ: {} and {}",
            shares.len(),
            instance.levels.len()
        ));
    }
    let beyond_doubt = shares.iter().filter(|share| !numbers.is_in_doubt(share, Doubt::Sign));
    if let Some(share) = beyond_doubt.filter_map(|share| numbers.nearest(share)).find(|share| *share < 0.0) {
        return fault(format!("the probability {} is negative", number::brief(share, 10)));
    }
    if let Some(total) = numbers.nearest(&numbers.sum(&shares)?).filter(|total| (total - 1.0).abs() > SUM_TOLERANCE) {
        return fault(format!("these probabilities sum to {}, and not to 1", number::brief(total, 12)));
    }

    let (mut events, mut later) = (Vec::new(), shares[shares.len() - 1].clone());
    for share in shares.iter().rev().skip(1) {
        let total = numbers.add(share, &later)?;
        events.push(match numbers.is_zero(&total) || numbers.is_in_doubt(&total, Doubt::Sign) {
            true => ProbabilityPair::certain(false, numbers),
            false => ProbabilityPair { holds: numbers.divide(share, &total)?, fails: numbers.divide(&later, &total)? },
        });
        later = total;
    }
    events.reverse();
    Ok(events)
}

/// Evaluates a probability with its complement, and checks that it is from 0 to 1. A drawn one is cut off at 1.
fn read_probability<A: Arithmetic>(
    code: &Code,
    part: &CompiledPart,
    run: &mut Interpreter<A>,
) -> Result<ProbabilityPair<A::Number>> {
    let (numbers, mut holds) = (run.numbers, run.number(code)?);
    let is_inside = numbers.nearest(&holds).is_some_and(|value| (0.0..=1.0).contains(&value));
    if !is_inside && run.is_drawn(code) {
        holds = cut_off(holds, Operator::Greater, 1, numbers, code)?;
        if part.cuts_draws_at_zero {
            holds = cut_off(holds, Operator::Less, 0, numbers, code)?;
        }
    }
    // On a tape, this leaves the lanes that are outside to the interpreter.
    numbers.violation(&holds, Allowed::between(0.0, 1.0));
    let fails = numbers.subtract(&numbers.whole(1), &holds)?;
    // Rounding may leave a computed probability just outside.
    let is_negative =
        |side| numbers.nearest(side).is_some_and(|value| value < 0.0) && !numbers.is_in_doubt(side, Doubt::Sign);
    if is_negative(&holds) || is_negative(&fails) {
        let value = number::exact(numbers.nearest(&holds).unwrap_or(f64::NAN));
        let error = code.place.error(format!("a probability must be from 0 to 1, but this is {value}"));
        let is_given = code.as_typed_number().is_some();
        return Err(if is_given {
            error
        } else {
            error.hint("if it follows a law, `truncated(d, 0, 1)` keeps that law in range")
        });
    }
    Ok(ProbabilityPair { holds, fails })
}

/// A number, or else an end beyond which a comparison finds it.
fn cut_off<A: Arithmetic>(
    number: A::Number,
    beyond: Operator,
    end: i64,
    numbers: &A,
    code: &Code,
) -> Result<A::Number> {
    let is_beyond = numbers.operate(beyond, &number, &numbers.whole(end))?;
    let mut choice = |is_beyond: bool| Ok(Value::Number(if is_beyond { numbers.whole(end) } else { number.clone() }));
    match numbers.nearest(&is_beyond) {
        Some(known) => choice(known != 0.0),
        None => numbers.select(&is_beyond, &mut choice),
    }?
    .number(&code.place)
}

/// Evaluates a datum of a part that ages, and checks that it is in a range, which `rule` says in words.
fn within<A: Arithmetic>(
    datum: PartAttribute,
    code: &Code,
    allowed: Allowed,
    rule: &str,
    run: &mut Interpreter<A>,
) -> Result<A::Number> {
    let value = run.settled_number(Doubt::Sign, code)?;
    match run.numbers.violation(&value, allowed) {
        Some(value) => {
            Err(code.place.error(format!("`{}` must be {rule}, but it is {}", datum.key(), number::exact(value))))
        }
        None => Ok(value),
    }
}

/// Evaluates a life or a repair time. An exponential law becomes its rate.
fn duration<A: Arithmetic>(datum: PartAttribute, code: &Code, run: &mut Interpreter<A>) -> Result<Duration<A::Number>> {
    let value = run.value(code)?;
    if datum == PartAttribute::Rate || (datum == PartAttribute::Repair && matches!(value, Value::Number(_))) {
        let allowed = Allowed::between(*WEIGHTS.start(), *WEIGHTS.end()).or_zero();
        return within(datum, code, allowed, "0, or from 1e-300 to 1e300", run).map(Duration::Rate);
    }
    let law = value.distribution(&code.place)?;
    Ok(match law.form.memoryless {
        Some(Memoryless::Rate) => Duration::Rate(law.arguments[0].clone()),
        Some(Memoryless::Mean) => Duration::Rate(run.numbers.divide(&run.numbers.whole(1), &law.arguments[0])?),
        None => Duration::Law(law),
    })
}

impl<N: Clone> EventBehaviour<N> {
    fn read<A: Arithmetic<Number = N>>(
        part: &CompiledPart,
        rules: &StructureRules,
        run: &mut Interpreter<A>,
    ) -> Result<Self> {
        if let Some(given) = part.given() {
            return if run.reads_time(given) { Ok(Self::Timed) } else { part.probability(run).map(Self::Fixed) };
        }
        let (mut life, mut repair, mut dormancy) = (None, None, None);
        let (mut every, mut first) = (None, None);
        let mut initially_down = None;
        for (datum, code) in part.data.iter().filter(|(datum, _)| !datum.is_structural()) {
            if run.reads_time(code) {
                let error =
                    code.place.error("of a part's data, only `probability` and `reliability` may read `time()`");
                return Err(error.hint("a rate that changes with age is `life: law(x in 0..inf, hazard = …)`"));
            }
            let finite = |least: f64| Allowed::between(least, f64::MAX);
            match datum {
                PartAttribute::Repair => repair = Some(duration(*datum, code, run)?),
                PartAttribute::AtFirst => initially_down = Some(read_probability(code, part, run)?),
                PartAttribute::TestedEvery => {
                    every = Some(within(*datum, code, finite(*WEIGHTS.start()), "positive and finite", run)?)
                }
                PartAttribute::FirstTest => {
                    first = Some(within(*datum, code, finite(0.0), "finite and not negative", run)?)
                }
                PartAttribute::Dormancy => {
                    dormancy = Some(within(*datum, code, Allowed::between(0.0, 1.0), "from 0 to 1", run)?)
                }
                _ => life = Some(duration(*datum, code, run)?),
            }
        }

        let mut tests =
            every.map(|every| Tests::new(first.unwrap_or(every.clone()), every, rules.conventions.sees_before_a_test));
        if repair.take_if(|repair| repair.never_ends(run.numbers)).is_some() {
            tests = None;
        }
        let life = life.expect("a part has a rate or a life");
        let dormancy = dormancy.unwrap_or(run.numbers.whole(1));
        let ageing = Ageing { life, repair, tests, dormancy, initially_down };
        if ageing.is_repairable() && ageing.durations().any(Duration::may_be_negative) {
            return Err(part
                .name
                .error("this part is renewed, so its times cannot be negative")
                .hint("write `truncated(d, 0, inf)`"));
        }
        if ageing.is_repairable() && ageing.durations().any(Duration::may_never_end) {
            return Err(part.name.error("this part is renewed, so its times cannot be infinite"));
        }
        Ok(Self::Ageing(Rc::new(ageing)))
    }

    /// A text that is equal for parts with equal data, to compare the members of a group.
    fn fingerprint<A: Arithmetic<Number = N>>(&self, part: &CompiledPart, indices: &[i64], numbers: &A) -> String {
        let nearest = |number: &N| numbers.nearest(number);
        match self {
            Self::Fixed(probability) => format!("{:?}", nearest(&probability.holds)),
            Self::Ageing(ageing) => {
                let duration = |duration: &Duration<N>| match duration {
                    Duration::Rate(rate) => (nearest(rate), None),
                    Duration::Law(law) => (None, law.law.as_ref().map(|law| law.key())),
                };
                let may_be_staggered = matches!(ageing.life, Duration::Rate(_)) && ageing.repair.is_none();
                let times =
                    |tests: &Tests<N>| (nearest(&tests.every), nearest(&tests.first).filter(|_| !may_be_staggered));
                let tests = ageing.tests.as_ref().map(times);
                format!("{:?} {tests:?}", Vec::from_iter(ageing.durations().map(duration)))
            }
            _ => {
                let reads_indices = |code: &&Code| !code.free_slots().is_empty();
                format!(
                    "{:?} {:?}",
                    part.given().map(|code| code.place.written()),
                    part.given().filter(reads_indices).map(|_| indices)
                )
            }
        }
    }

    /// The behaviour of an event that has a share of this one: of its failure rate where that is possible and the
    /// conventions allow it, and else of its probability.
    fn share<A: Arithmetic<Number = N>>(&self, share: &N, rules: &StructureRules, numbers: &A) -> Result<Self> {
        Ok(match self {
            Self::Fixed(probability) => Self::Fixed(share_of(probability, share, numbers)?),
            Self::Ageing(ageing)
                if !rules.conventions.splits_probabilities
                    && let Duration::Rate(rate) = &ageing.life =>
            {
                Self::Ageing(Rc::new(Ageing {
                    life: Duration::Rate(numbers.multiply(rate, share)?),
                    ..Ageing::clone(ageing)
                }))
            }
            _ => Self::Share(share.clone(), Rc::new(self.clone())),
        })
    }

    /// The behaviour of a common cause, which the tests of some further members find too.
    fn also_tested_with<'m, A: Arithmetic<Number = N>>(
        self,
        members: impl Iterator<Item = &'m Self>,
        numbers: &A,
    ) -> Self
    where
        N: 'm,
    {
        let Self::Ageing(ageing) = &self else { return self };
        let Some(mut tests) = ageing.tests.clone() else { return self };
        for other in members.filter_map(|member| member.ageing()?.tests.as_ref()) {
            if tests.firsts().all(|known| numbers.nearest(known) != numbers.nearest(&other.first)) {
                tests.staggered.push(other.first.clone());
            }
        }
        Self::Ageing(Rc::new(Ageing { tests: Some(tests), ..Ageing::clone(ageing) }))
    }

    /// The behaviour that this one is a share of, or else this one itself.
    pub fn whole(&self) -> &Self {
        if let Self::Share(_, whole) = self { whole } else { self }
    }

    /// The life, repair and tests of the event, or of what it is a share of, if it ages.
    pub fn ageing(&self) -> Option<&Ageing<N>> {
        if let Self::Ageing(ageing) = self.whole() { Some(ageing) } else { None }
    }

    /// Whether the event is known to stay failed once it has failed.
    pub fn is_final(&self) -> bool {
        self.ageing().map_or(matches!(self, Self::Fixed(_)), |ageing| !ageing.is_repairable())
    }

    /// What the event can do in a chain. Any new schedule of tests is added to `schedules`.
    fn abilities<A: Arithmetic<Number = N>>(&self, schedules: &mut IndexSet<[u64; 2]>, numbers: &A) -> EventAbilities {
        let is_possible = |side: &N| numbers.nearest(side).is_none_or(|value| value > 0.0);
        let starting = |probability: Option<&ProbabilityPair<N>>| EventAbilities {
            may_start_up: probability.is_none_or(|probability| is_possible(&probability.fails)),
            may_start_down: probability.is_some_and(|probability| is_possible(&probability.holds)),
            ..EventAbilities::default()
        };
        let Self::Ageing(ageing) = self else {
            return starting(if let Self::Fixed(probability) = self { Some(probability) } else { None });
        };
        let bits = |time: &N| numbers.nearest(time).unwrap_or(f64::NAN).to_bits();
        let times = ageing.tests.iter().flat_map(|tests| tests.firsts().map(|first| [bits(first), bits(&tests.every)]));
        EventAbilities {
            stages: if ageing.life.never_ends(numbers) {
                0
            } else {
                ageing.life.stages().map_or(1, |(stages, _)| stages)
            },
            ages_while_dormant: is_possible(&ageing.dormancy),
            is_repaired: ageing.repair.is_some(),
            schedules: times.map(|times| schedules.insert_full(times).0).collect(),
            ..starting(ageing.initially_down.as_ref())
        }
    }
}

/// The probability s p for a share s, with its complement as (1 - p) + (1 - s) p, which does not cancel.
pub fn share_of<A: Arithmetic>(
    probability: &ProbabilityPair<A::Number>,
    share: &A::Number,
    numbers: &A,
) -> Result<ProbabilityPair<A::Number>> {
    let spared = numbers.multiply(&numbers.subtract(&numbers.whole(1), share)?, &probability.holds)?;
    Ok(ProbabilityPair {
        holds: numbers.multiply(share, &probability.holds)?,
        fails: numbers.add(&probability.fails, &spared)?,
    })
}
