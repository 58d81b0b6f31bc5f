//! The condition, the time and the parameters at which a structure is shown, where the spec does not say.

use relitab_base::{Result, number};
use relitab_engine::Probe;
use relitab_expr::{Ast, Operation, Syntax};
use relitab_measures::{Measure, Observable, Quantity, Role, Structural};
use relitab_models::{AskedTime, Survey};
use relitab_spec::{Axis, Diagram, Experiment, Model, Spec, StructureDescription};

use crate::frames::Results;
use crate::render::caption::moved_names;
use crate::render::notation::Notation;
use crate::render::numeral::Numeral;
use crate::render::point;

/// A measure that an experiment takes of a model.
struct MeasureCall<'s> {
    experiment: &'s Experiment,
    measure: &'static Measure,
    arguments: &'s [Ast],
    /// The variable and the upper end of an integral around the call.
    integral: Option<(&'s str, &'s Ast)>,
}

/// The measures that the experiments take of a model, in the spec's order.
fn calls<'s>(model: &Model, spec: &'s Spec) -> Vec<MeasureCall<'s>> {
    let mut calls = Vec::new();
    for experiment in spec.experiments.values() {
        let parts = point::parts_read(&experiment.measures, spec);
        for part in &parts {
            let Syntax::Measure { model: asked, measure, arguments } = &part.syntax else { continue };
            let measure = Measure::taking(&measure.value, arguments.len()).filter(|_| asked.value == model.name.value);
            let integral = || parts.iter().find_map(|outer| integral_around(outer, part));
            calls.extend(measure.map(|measure| MeasureCall { experiment, measure, arguments, integral: integral() }));
        }
    }
    calls
}

fn integral_around<'s>(outer: &'s Ast, inner: &Ast) -> Option<(&'s str, &'s Ast)> {
    let Syntax::Calculus(calculus) = &outer.syntax else { return None };
    let variable = calculus.variables.first().filter(|_| matches!(calculus.operation, Operation::Integral))?;
    let holds_it = calculus.body.parts().into_iter().any(|part| std::ptr::eq(part, inner));
    holds_it.then(|| (variable.name.value.as_str(), &variable.values[1]))
}

impl<'s> MeasureCall<'s> {
    fn argument(&self, is_wanted: impl Fn(Role) -> bool) -> Option<&'s Ast> {
        self.measure.roles().zip(self.arguments).find(|(role, _)| is_wanted(*role)).map(|(_, argument)| argument)
    }

    /// The time that the call asks about, if it has one that can be worked out.
    fn time(&self, probe: Probe) -> Option<AskedTime> {
        let value = |ast: &Ast| probe.estimate(ast).ok().map(|estimate| estimate.value).filter(|time| *time > 0.0);
        let Some(time) = self.argument(|role| matches!(role, Role::Time | Role::Horizon)) else {
            return is_of_the_long_run(self.measure.quantity).then_some(AskedTime::Instant(f64::INFINITY));
        };
        let reads = |name: &str| time.parts().iter().any(|part| part.is_name(name));
        match self.integral {
            Some((variable, end)) if reads(variable) => {
                value(end).filter(|end| end.is_finite()).map(AskedTime::MeanUpTo)
            }
            _ if matches!(self.measure.quantity, Quantity::Accumulated(_)) => value(time).map(AskedTime::MeanUpTo),
            _ if self.experiment.sweep.iter().any(|axis| reads(&axis.name.value)) => {
                value(time).map(AskedTime::OneOfMany)
            }
            _ => value(time).map(AskedTime::InstantBetweenTests),
        }
    }
}

/// The default condition of failure: the top gate, or else what the first measure asks about, or else the first label.
pub(super) fn failure(model: &Model, structure: &StructureDescription, spec: &Spec) -> Option<Ast> {
    let named = |name: &String| Ast::name(name, &model.name.place);
    let top = structure.tops.first().map(|top| &top.value);
    // What has a law is an output, and no failure.
    let (of_outputs, calls): (Vec<_>, Vec<_>) = calls(model, spec)
        .into_iter()
        .partition(|call| matches!(call.measure.quantity, Quantity::OfParts(Structural::Law)));
    let measured = || calls.iter().find_map(|call| call.argument(Role::is_over_states)).cloned();
    let first_label = || model.names.labels.keys().next().filter(|_| of_outputs.is_empty()).map(named);
    top.map(named).or_else(measured).or_else(first_label)
}

/// The parameters at which a structure is shown. They are the spec's own, with no more cases than the plainest
/// experiment on the model sweeps, and of those the first.
pub(super) fn completed(diagram: &Diagram, structure: &StructureDescription, results: &Results) -> Vec<Axis> {
    let loops = structure.parts.iter().flat_map(|part| &part.loops);
    let ends = loops.flat_map(|over| [&over.from, &over.to]).flat_map(Ast::parts);
    let sizes = ends.filter_map(|part| if let Syntax::Name(name) = &part.syntax { Some(name.clone()) } else { None });
    let at = point::completed(diagram, &sizes.collect(), results);

    let cases = |experiment: &&Experiment| experiment.sweep.iter().filter(|axis| axis.is_of_cases()).count();
    point::with_first_cases(&at, point::measuring(diagram, results.spec).min_by_key(cases).into_iter())
}

/// A point, with the value that it has for each further parameter that a sweep or a measure moves, so that a caption
/// can name it.
pub(super) fn with_moved_parameters(at: &[Axis], diagram: &Diagram, spec: &Spec) -> Vec<Axis> {
    let mut all = at.to_vec();
    for experiment in point::measuring(diagram, spec) {
        let moved = moved_names(&point::parts_read(&experiment.measures, spec), spec);
        let swept = experiment.sweep.iter().filter(|axis| !axis.is_of_cases()).map(|axis| &axis.name);
        let parameters = spec.parameters.values().map(|parameter| &parameter.name);
        for name in swept.chain(parameters.filter(|name| moved.contains(name.value.as_str()))) {
            if all.iter().all(|given| given.name.value != name.value) {
                let own = Probe::new(spec, at).estimate(&Ast::name(&name.value, &name.place));
                all.extend(own.ok().map(|own| point::fixed(name, own.value)));
            }
        }
    }
    all
}

/// The time at which a structure is shown: the diagram's own, or else that of the first measure that asks about one, or
/// else about the mean life.
pub(super) fn time(diagram: &Diagram, model: &Model, failure: &Ast, probe: Probe, spec: &Spec) -> Result<AskedTime> {
    let value = |ast: &Ast| probe.estimate(ast).map(|estimate| estimate.value);
    if let Some(given) = &diagram.time {
        let time = value(given)?;
        return if time >= 0.0 {
            Ok(AskedTime::Instant(time))
        } else {
            Err(given.place.error("a time cannot be negative"))
        };
    }
    let calls = calls(model, spec);
    if let Some(time) = calls.iter().find_map(|call| call.time(probe)) {
        return Ok(time);
    }
    // These measures need no time only where nothing depends on it.
    let reads_no_data = |quantity| matches!(quantity, Quantity::OfParts(Structural::CutSets | Structural::Signature));
    if calls.iter().any(|call| call.measure.needs_parts() && !reads_no_data(call.measure.quantity)) {
        return Ok(AskedTime::Instant(f64::INFINITY));
    }

    let mean_life = |target: Ast| {
        let syntax = Syntax::Measure {
            model: model.name.clone(),
            measure: model.name.reading("time_to"),
            arguments: vec![target],
        };
        value(&Ast { syntax, place: failure.place.clone() }).ok().filter(|life| *life > 0.0)
    };
    let life = mean_life(failure.clone()).or_else(|| mean_life(failure.clone().logical_not()));
    Ok(AskedTime::OneOfMany(life.map_or(f64::INFINITY, |life| number::round(life, 1))))
}

/// The sentences of a caption that give the time and the parameters; empty if there is nothing to say.
pub(super) fn in_words(survey: Survey, at: &[&Axis], probe: Probe, notation: Notation) -> String {
    let say = |key: &str, time: f64| notation.words.fill(key, &[("time", &notation.number(&Numeral::short(time)))]);
    let when = match survey {
        Survey::Timeless => None,
        Survey::At(time) => Some(say("at_time_caption", time)),
        Survey::MeanUpTo(end) => Some(say("mean_caption", end)),
        Survey::Limit => Some(notation.words.get("long_run_caption").to_owned()),
        Survey::MeanOverPeriod(period) => Some(say("periodic_caption", period)),
    };
    let settings: Vec<String> = at.iter().filter_map(|axis| point::in_words(axis, probe, notation)).collect();
    let which = (!settings.is_empty())
        .then(|| notation.words.fill("here_caption", &[("settings", &notation.series(&settings))]));
    when.into_iter().chain(which).collect::<Vec<_>>().join(" ")
}

/// Whether a measure of this quantity, which has no time, asks about the long run.
fn is_of_the_long_run(quantity: Quantity) -> bool {
    match quantity {
        Quantity::Average(Observable::Reward) | Quantity::Frequency | Quantity::Sojourn => true,
        Quantity::Average(Observable::Hit | Observable::NotHit)
        | Quantity::OfParts(_)
        | Quantity::Total(_)
        | Quantity::TotalToHit
        | Quantity::At(_)
        | Quantity::Accumulated(_)
        | Quantity::Moment
        | Quantity::Quantile
        | Quantity::States
        | Quantity::Next
        | Quantity::Life
        | Quantity::OccupationCdf
        | Quantity::Filtered(_) => false,
    }
}
