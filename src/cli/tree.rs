//! `tree`: what matters in the fault trees and event trees that a file gives, with no spec.

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, ErrorKind, Errors, Place, Result, Text, number};
use relitab_engine::{Estimate, Probe, validate};
use relitab_expr::{Ast, LAW_OF, Operator};
use relitab_models::{
    AskedTime, CutSetSummary, EventName, LEADING_CUT_SETS, MAX_RANKED, RankedEvent, Ranking, ReportOptions, Survey,
    between,
};
use relitab_spec::{Definition, Definitions, Description, EventPath, EventTree, Phase, Spec};

use super::arguments::TreeCommand;
use super::{bar, print, warn};
use crate::render::REPORTED_LEVELS;
use crate::summary::aligned;

/// The significant digits of the top event's probability.
const TOP_DIGITS: usize = 12;
/// The significant digits of all other numbers.
const DIGITS: usize = 6;
/// The cut sets among which the leading ones are chosen. Means over time may order them otherwise than they are found.
const CANDIDATE_SETS: usize = 100;
/// The headings of the mean and of the quantiles at the `REPORTED_LEVELS`.
const OF_TRIALS: [&str; 4] = ["mean", "5%", "50%", "95%"];

/// The analysis of a file's model, or of one of its phases.
struct Analysis<'s> {
    command: &'s TreeCommand,
    probe: Probe<'s>,
    model: &'s Text,
    time: Option<f64>,
    /// The values that the next cells ask `law_of` about. Each has a name, so that its questions share their trials.
    sampled: Definitions,
    /// The errors of the results that are out of reach, which take no other result with them.
    out_of_reach: &'s mut Errors,
}

impl TreeCommand {
    /// Prints each event tree's sequences, and each top event's probability, leading cut sets and importances.
    pub(super) fn run(&self) -> Result<()> {
        if self.time.is_some_and(|time| time.is_nan() || time < 0.0) {
            return Err(Error::input("`--time` cannot be negative"));
        }
        let mut spec = Spec::of_a_tree(&self.files)?;
        self.limits.apply(&mut spec);
        validate(&spec, None, &[])?;

        let Description::Structure(structure) = &spec.models[0].description else {
            unreachable!("a file of a tree gives a structure")
        };
        if structure.tops.is_empty() && structure.event_trees.is_empty() {
            return Err(Error::input("the file has no gate"));
        }
        if self.uncertainty && spec.uncertain.is_empty() {
            return Err(Error::input("`--uncertainty` needs a deviate, and the file has none"));
        }
        warn(Error::as_warnings(&structure.warnings));

        let (probe, model, mut out_of_reach) =
            (Probe::new(&spec, &[]).with_trials(self.trials), &spec.models[0].name, Errors::default());
        let mut analyse = |share: f64, trees: &[EventTree], tops: &[Text]| {
            let time = self.time.map(|time| share * time);
            Analysis {
                command: self,
                probe,
                model,
                time,
                sampled: Definitions::default(),
                out_of_reach: &mut out_of_reach,
            }
            .sections(trees, tops, &structure.tops)
        };
        let mut sections = if structure.phases.is_empty() {
            analyse(1.0, &structure.event_trees, &structure.tops)?
        } else {
            Vec::new()
        };
        for Phase { name, fraction, tops, event_trees } in &structure.phases {
            sections.push(vec![format!("phase {name}, for {}% of the time", number::brief(100.0 * fraction, DIGITS))]);
            sections.extend(analyse(*fraction, event_trees, tops)?);
        }
        print(&Vec::from_iter(sections.iter().map(|lines| lines.join("\n") + "\n")).join("\n"))?;
        out_of_reach.check()
    }
}

impl Analysis<'_> {
    /// The lines of each part of the report. `tops` are the gates that stand for the top events with these `names`.
    fn sections(&mut self, trees: &[EventTree], tops: &[Text], names: &[Text]) -> Result<Vec<Vec<String>>> {
        let mut sections: Vec<Vec<String>> = trees.iter().map(|tree| self.sequences(tree)).collect::<Result<_>>()?;
        for (top, name) in tops.iter().zip(names) {
            sections.extend(self.top_event(top, &name.value)?);
        }
        Ok(sections)
    }

    /// A result, or `None` if it is out of reach. Any other error ends the analysis.
    fn within_reach<T>(&mut self, result: Result<T>, place: &Place) -> Result<Option<T>> {
        match result.map_err(|error| error.at(place)) {
            Err(error) if error.kind() != ErrorKind::Accuracy => Err(error),
            result => Ok(self.out_of_reach.keep(result)),
        }
    }

    fn time(&self) -> Option<Ast> {
        self.time.map(|time| Ast::number(time, &self.model.place))
    }

    /// The calls that give the mean and the quantiles of a value, if `--uncertainty` asks for them.
    fn questions(&mut self, value: &Ast) -> Vec<Ast> {
        if !self.command.uncertainty {
            return Vec::new();
        }
        // No name of a file has a space.
        let (name, place) = (format!("sampled {}", self.sampled.len()), &value.place);
        let named = &Ast::name(&name, place);
        self.sampled.insert(
            name.clone(),
            Definition { name: Text { value: name, place: place.clone() }, value: value.clone() },
        );
        let law = Ast::call(LAW_OF, [named.clone()], place);
        let quantiles =
            REPORTED_LEVELS.map(|level| Ast::call("quantile", [law.clone(), Ast::number(level, place)], place));
        // An impossible sequence is 0 in all trials, which cannot tell it from a rare one.
        let zero = Ast::number(0.0, place);
        let is_zero = |value: &Ast| value.clone().joined(Operator::Equal, zero.clone());
        let is_impossible = is_zero(named).joined(Operator::And, is_zero(&quantiles[quantiles.len() - 1]));
        let mean = Ast::call("if", [is_impossible, zero, Ast::call("mean", [law], place)], place);
        [mean].into_iter().chain(quantiles).collect()
    }

    /// The value of each of some calls as a cell. They share their decision diagrams and their trials.
    fn cells(&mut self, calls: &[(Ast, &Place)]) -> Result<Vec<String>> {
        let sampled = std::mem::take(&mut self.sampled);
        let probe = self.probe.with_measures(&sampled);
        let answers =
            bar::showing(|| probe.each_estimate(&Vec::from_iter(calls.iter().map(|(call, _)| call.clone()))))?;
        let cell = |(answer, (_, place)): (Result<Estimate>, &(Ast, &Place))| {
            let needs_a_time = |error: Error| {
                if self.time.is_none() && error.message().contains("time") {
                    Error::input(error.message()).hint("give one with `--time`")
                } else {
                    error
                }
            };
            Ok(self.within_reach(answer.map_err(needs_a_time), place)?.map_or("?".to_owned(), estimate))
        };
        answers.into_iter().zip(calls).map(cell).collect()
    }

    fn sequences(&mut self, tree: &EventTree) -> Result<Vec<String>> {
        let (initiator, mut calls) = (tree.initiator.as_ref().expect("a file names its initiating events"), Vec::new());
        for end in tree.ends() {
            let probability = EventPath::probability(tree.paths_to(end), self.model, self.time().as_ref());
            let frequency =
                tree.frequency.clone().map(|frequency| frequency.joined(Operator::Multiply, probability.clone()));
            let questions = self.questions(frequency.as_ref().unwrap_or(&probability));
            let place = &tree.paths_to(end).next().expect("a path leads to each end").end.place;
            calls.extend([probability].into_iter().chain(frequency).chain(questions).map(|call| (call, place)));
        }
        let headings = ["sequence", "probability"].into_iter().chain(tree.frequency.as_ref().map(|_| "frequency"));
        let headings = Vec::from_iter(headings.chain(OF_TRIALS.into_iter().filter(|_| self.command.uncertainty)));
        let cells = self.cells(&calls)?;
        let rows = tree
            .ends()
            .into_iter()
            .zip(cells.chunks(headings.len() - 1))
            .map(|(end, cells)| [&[end.to_owned()], cells].concat());
        Ok(table(format!("sequences of {}", initiator.value), &headings, rows.collect()))
    }

    fn top_event(&mut self, top: &Text, name: &str) -> Result<Vec<Vec<String>>> {
        let asked = ReportOptions {
            time: self.time.map(AskedTime::Instant),
            is_a_guess: false,
            is_quick: false,
            most_items: 0,
            most_cut_sets: CANDIDATE_SETS,
            has_fussell_vesely: false,
        };
        let failure = Ast::name(&top.value, &top.place);
        let report = bar::showing(|| self.probe.structure_report(0, &failure, asked));
        let Some((report, _)) = self.within_reach(report, &top.place)? else { return Ok(Vec::new()) };
        let Some(ranking) = self.within_reach(report.ranking, &top.place)? else {
            return Ok(vec![heading(name, report.survey, &report.bounds.map_or("not known".to_owned(), between))]);
        };
        let mut sections = vec![heading(name, report.survey, &shown(ranking.failure, TOP_DIGITS))];
        if self.command.uncertainty {
            let probability = match (self.time, report.survey) {
                (_, Survey::Timeless) | (None, _) => Ast::call_of(self.model, "probability", vec![failure]),
                (Some(f64::INFINITY), _) => Ast::call_of(self.model, "steady", vec![failure]),
                (Some(time), _) => Ast::call_of(self.model, "at", vec![Ast::number(time, &top.place), failure]),
            };
            let questions = self.questions(&probability);
            let cells = self.cells(&Vec::from_iter(questions.into_iter().map(|call| (call, &top.place))))?;
            sections.push(table(
                "over the deviates, with the half-widths of 95% intervals".to_owned(),
                &OF_TRIALS,
                vec![cells],
            ));
        }
        sections.extend(ranking.cut_sets.as_ref().map(cut_sets).into_iter().chain([importances(&ranking)]));
        Ok(sections)
    }
}

/// A value, with its half-width if it is sampled.
fn estimate(Estimate { value, error, bound, .. }: Estimate) -> String {
    match error.filter(|error| *error > 0.0) {
        Some(error) => format!(
            "{} ± {}",
            number::brief(value, (number::known_digits(value, error) + 2).min(DIGITS)),
            number::brief(error, 2)
        ),
        None => shown(Bounded::new(value, bound, Origin::Solved), DIGITS),
    }
}

/// The lines that give the probability of a top event, and say for which time it is.
fn heading(top: &str, survey: Survey, probability: &str) -> Vec<String> {
    match survey {
        Survey::Timeless => vec![format!("probability of {top}: {probability}")],
        Survey::At(time) => vec![format!("probability of {top} at time {}: {probability}", number::exact(time))],
        Survey::Limit => vec![format!("probability of {top} in the long run: {probability}")],
        Survey::MeanUpTo(end) => {
            vec![format!("mean probability of {top} up to time {}: {probability}", number::exact(end))]
        }
        Survey::MeanOverPeriod(period) => vec![
            format!("mean probability of {top} in the long run: {probability}"),
            format!("all below are means over the common period of the tests, {}", number::exact(period)),
        ],
    }
}

/// A number with at most `digits` digits, and no more than are known; `?` if none is.
fn shown(number: Bounded, digits: usize) -> String {
    match number::known_digits(number.value, number.radius()) {
        0 if number.value != 0.0 && number.value.is_finite() => "?".to_owned(),
        known => number::brief(number.value, digits.min(known.max(1))),
    }
}

fn table(title: String, headings: &[&str], rows: Vec<Vec<String>>) -> Vec<String> {
    let headings = Vec::from_iter(headings.iter().map(|heading| (*heading).to_owned()));
    let lines = if rows.is_empty() { Vec::new() } else { aligned(&[vec![headings], rows].concat()) };
    [title].into_iter().chain(lines.into_iter().map(|line| format!("  {line}"))).collect()
}

fn cut_sets(sets: &CutSetSummary) -> Vec<String> {
    let row = |(names, probability): &(Vec<EventName>, Bounded)| {
        let share = format!("{:.2}%", 100.0 * probability.value / sets.sum.value);
        vec![shown(*probability, DIGITS), share, Vec::from_iter(names.iter().map(EventName::to_string)).join(" ")]
    };
    let title = format!(
        "minimal cut sets: {}, whose probabilities sum to {}",
        number::exact(sets.count.value),
        shown(sets.sum, DIGITS)
    );
    table(title, &["probability", "share", "events"], sets.leading.iter().take(LEADING_CUT_SETS).map(row).collect())
}

fn importances(ranking: &Ranking) -> Vec<String> {
    let row = |event: &RankedEvent| {
        let [birnbaum, criticality, diagnostic, raw, rrw] =
            event.importances.map(|value| value.map_or("-".to_owned(), |value| shown(value, DIGITS)));
        vec![event.name.to_string(), shown(event.probability, DIGITS), birnbaum, criticality, diagnostic, raw, rrw]
    };
    let mut title = match ranking.events.len() {
        count @ ..=MAX_RANKED => format!("importances of {}", number::counted(count, "event", "events")),
        count => format!("importances of the {MAX_RANKED} most critical of {count} events"),
    };
    if ranking.unranked > 0 {
        title += &format!(", without {} under dynamic gates", ranking.unranked);
    }
    let headings = ["event", "probability", "Birnbaum", "criticality", "diagnostic", "RAW", "RRW"];
    table(title, &headings, ranking.events.iter().take(MAX_RANKED).map(row).collect())
}
