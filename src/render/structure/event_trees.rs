//! The event trees of a spec with the probabilities of their paths and ends, for a drawing and a table.

use relitab_engine::Probe;
use relitab_expr::{Ast, Syntax};
use relitab_models::AskedTime;
use relitab_spec::{Answer, Diagram, EventPath, EventTree, Experiment, Model, Turn};

use crate::render::caption::in_a_row;
use crate::render::notation::Notation;
use crate::render::numeral::Numeral;
use crate::render::point;
use crate::render::typeset::Typesetter;

/// The most paths that are drawn or listed. A larger tree has only the table of its ends.
pub(in crate::render) const MAX_PATHS: usize = 40;
/// The significant digits of a probability or a frequency.
const DIGITS: usize = 4;
/// A probability near 1 gets a further digit for each leading 9, up to so many in all.
const MAX_DIGITS: usize = 10;

/// An event tree at one point of its parameters. A value that cannot be had is `None`.
pub(in crate::render) struct QuantifiedTree<'s> {
    pub model: &'s Model,
    pub tree: &'s EventTree,
    pub notation: Notation<'s>,
    pub frequency: Option<f64>,
    /// The probability of each path, unless there are more than `MAX_PATHS`.
    pub paths: Vec<Option<f64>>,
    pub ends: Vec<Option<f64>>,
    /// The time and the swept values that hold, each as part of a sentence.
    settings: Vec<String>,
}

/// The event trees of all models that the spec uses.
pub(in crate::render) fn all(notation: Notation<'_>) -> Vec<QuantifiedTree<'_>> {
    let models = notation.spec.models.values().enumerate().filter(|(_, model)| notation.spec.uses(&model.name.value));
    let of_a_model =
        |(index, model)| Model::event_trees(model).iter().map(move |tree| QuantifiedTree::new(index, tree, notation));
    models.flat_map(of_a_model).collect()
}

impl<'s> QuantifiedTree<'s> {
    /// Quantifies a tree in the first run that measures its model, at that run's time if it needs one.
    fn new(index: usize, tree: &'s EventTree, notation: Notation<'s>) -> Self {
        let (spec, model) = (notation.spec, &notation.spec.models[index]);
        let diagram = Diagram::of(index, model);
        let experiment: Option<&Experiment> = point::measuring(&diagram, spec).next();
        let probe = experiment.map_or(Probe::new(spec, &[]), |experiment| Probe::of_an_experiment(spec, experiment));
        let quick = probe.within(Some(super::QUICK_STATES));

        let quantify = |time: Option<f64>| {
            let time = time.map(|time| Ast::number(time, &model.name.place));
            let of_ends = tree
                .ends()
                .into_iter()
                .map(|end| EventPath::probability(tree.paths_to(end), &model.name, time.as_ref()));
            let listed = tree.paths.iter().filter(|_| tree.paths.len() <= MAX_PATHS);
            let of_paths = listed.map(|path| EventPath::probability([path].into_iter(), &model.name, time.as_ref()));
            let calls = Vec::from_iter(of_ends.chain(of_paths));
            let answers = quick.estimates(&calls).unwrap_or(vec![None; calls.len()]);
            Vec::from_iter(answers.into_iter().map(|answer| answer.map(|answer| answer.value)))
        };
        let mut settings = Vec::from_iter(
            experiment.into_iter().flat_map(|one| &one.sweep).filter_map(|axis| point::in_words(axis, probe, notation)),
        );
        let mut ends = quantify(None);
        if ends.contains(&None)
            && let Ok(asked) = super::point::time(&diagram, model, &Ast::number(0.0, &model.name.place), probe, spec)
        {
            let (AskedTime::Instant(time)
            | AskedTime::InstantBetweenTests(time)
            | AskedTime::OneOfMany(time)
            | AskedTime::MeanUpTo(time)) = asked;
            settings.push(notation.words.fill("tree time", &[("time", &notation.number(&Numeral::short(time)))]));
            ends = quantify(Some(time));
        }
        let paths = ends.split_off(tree.ends().len());
        let frequency = tree
            .frequency
            .as_ref()
            .and_then(|frequency| quick.estimate(frequency).ok())
            .map(|frequency| frequency.value);
        Self { model, tree, notation, frequency, paths, ends, settings }
    }

    /// The sentences that say which tree this is, and for which values.
    pub fn description(&self) -> String {
        let (notation, words) = (self.notation, self.notation.words);
        let subject = match &self.tree.initiator {
            Some(initiator) => words
                .fill("tree of an initiator", &[("initiator", &notation.set_off(&notation.word(&initiator.value)))]),
            None => words.fill("tree of a model", &[("model", &notation.model(&self.model.name.value))]),
        };
        let frequency = self
            .frequency
            .map(|frequency| words.fill("tree starts", &[("frequency", &notation.number(&Numeral::short(frequency)))]));
        let settings =
            (!self.settings.is_empty()).then(|| words.fill("fit at", &[("values", &notation.series(&self.settings))]));
        in_a_row([subject].into_iter().chain(frequency).chain(settings))
    }

    /// A probability as prose.
    pub fn shown(&self, probability: Option<f64>) -> String {
        let Some(value) = probability else { return "—".to_owned() };
        let nines = if (0.99..1.0).contains(&value) { -libm::log10(1.0 - value) as usize - 1 } else { 0 };
        let numeral = if value == 0.0 || value == 1.0 {
            Numeral::exact(value)
        } else {
            Numeral::significant(value, (DIGITS + nines).min(MAX_DIGITS))
        };
        self.notation.number(&numeral)
    }

    /// The frequency of what has a probability; nothing if the tree has no frequency.
    pub fn frequency_of(&self, probability: Option<f64>) -> String {
        let shown = |frequency: f64| {
            probability.map_or("—".to_owned(), |value| {
                self.notation.number(&Numeral::significant(value * frequency, DIGITS))
            })
        };
        self.frequency.map(shown).unwrap_or_default()
    }

    /// What a fork asks, as prose.
    pub fn question(&self, turn: &Turn) -> String {
        match &turn.question.syntax {
            Syntax::Name(name) => self.notation.word(name),
            _ => format!(
                "${}$",
                Typesetter::in_text(self.notation).about(Some(&self.model.name.value)).condition(&turn.question)
            ),
        }
    }

    /// The branch that a path takes at a fork, as prose.
    pub fn answer(&self, turn: &Turn) -> String {
        match &turn.answer {
            Answer::Holds(holds) => self.notation.words.get(if *holds { "tree yes" } else { "tree no" }).to_owned(),
            Answer::State(state) => self.notation.word(state),
        }
    }
}
