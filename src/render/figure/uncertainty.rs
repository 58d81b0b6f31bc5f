//! The distribution of an uncertain result, and the tornado chart of any expression.

use rayon::prelude::*;
use relitab_base::{Error, Result};
use relitab_engine::{Estimate, Probe, Swing};
use relitab_expr::{Ast, LAW_OF};

use super::curve::{CurveStyle, PlottedCurve};
use super::panel::PlottedPoint;
use super::pen;
use super::plot::{Curves, Plot, Tornado};
use super::side::{Side, Spacing};
use crate::render::caption::in_a_row;
use crate::render::notation::Notation;
use crate::render::numeral::Numeral;
use crate::render::picture::Picture;
use crate::render::title::Title;
use crate::render::uncertain::{self, UncertainResult};

/// So many results get their pictures unasked.
const MAX_RESULTS: usize = 6;
/// The trials behind a curve, which leave it less than a line's width off.
const TRIALS: u64 = 4096;
/// A curve has a point at each multiple of one over this.
const STEPS: usize = 100;
/// Positive values that differ by more than this factor get a logarithmic axis.
const WIDE: f64 = 20.0;

/// The distribution of each of the first uncertain results, with its tornado chart if several names move it.
pub(in crate::render) fn unasked(notation: Notation) -> Result<Vec<Picture>> {
    let pictures = |(index, result): (usize, &UncertainResult)| {
        let conditions = result.conditions(notation);
        let setting = (!conditions.is_empty())
            .then(|| notation.words.fill("fit at", &[("values", &notation.series(&conditions))]));
        let swings = result.probe.swings_of_draws(result.law).unwrap_or_default();
        // The items of one sample all move a result alike.
        let differ = swings.iter().any(|swing| swing.name != swings[0].name);
        let chart = differ.then(|| tornado_of(result.body, swings, None, None, result.probe, notation).ok()).flatten();
        let picture = |(kind, plot): (&str, Option<(String, Plot)>)| {
            let (caption, plot) = plot?;
            let caption = in_a_row([caption].into_iter().chain(setting.clone()));
            Some(plot.picture(Title::automatic(&format!("{kind} {}", index + 1), caption), notation))
        };
        Vec::from_iter(
            [("Distribution", distribution(result, notation)), ("Tornado", chart)].into_iter().filter_map(picture),
        )
    };
    let results = uncertain::results(notation);
    results.par_iter().take(MAX_RESULTS).enumerate().map(pictures).collect::<Vec<_>>().into_iter().flatten().collect()
}

/// The caption and the plot of a distribution function; `None` if the result has no values or only one.
fn distribution(result: &UncertainResult, notation: Notation) -> Option<(String, Plot)> {
    let levels = Vec::from_iter((1..STEPS).map(|step| step as f64 / STEPS as f64));
    let quantiles = result
        .probe
        .with_trials(Some(TRIALS))
        .estimates(&Vec::from_iter(levels.iter().map(|level| result.quantile(*level))));
    let point = |(quantile, level): (Option<Estimate>, f64)| Some(PlottedPoint::exact(quantile?.value, level));
    let points: Vec<PlottedPoint> = quantiles.ok()?.into_iter().zip(levels).map(point).collect::<Option<_>>()?;
    let (least, greatest) = (points[0].x, points[points.len() - 1].x);
    if least == greatest || !(greatest - least).is_finite() {
        return None;
    }

    let (words, label) = (notation.words, uncertain::label(result.body, notation));
    let pens = pen::for_curves(
        ["uncertain curve", "uncertain points"].map(|key| vec![words.get(key).to_owned()]).into_iter(),
        notation,
    );
    let marked = uncertain::REPORTED_LEVELS.map(|level| points[(level * STEPS as f64).round() as usize - 1]).to_vec();
    let curves = vec![
        PlottedCurve::new(pens[0], CurveStyle::Line, points),
        PlottedCurve::new(pens[1], CurveStyle::Markers, marked),
    ];
    let x = Side::new(
        label.clone(),
        if least > 0.0 && greatest > WIDE * least { Spacing::Logarithmic } else { Spacing::Linear },
    );
    let y = Side::new(words.get("uncertain share").to_owned(), Spacing::Linear);
    Some((
        words.fill("uncertain distribution", &[("result", &label)]),
        Plot::Curves(Curves::of_one_panel([x, y], pens, curves)),
    ))
}

/// The caption and the tornado chart of an expression: over its uncertain names, or over parameters that vary by a share.
pub(super) fn tornado(
    of: &Ast,
    vary: Option<f64>,
    heading: Option<String>,
    probe: Probe,
    notation: Notation,
) -> Result<(String, Plot)> {
    let swings = match vary {
        Some(share) => probe.swings_of_parameters(of, share)?,
        None => probe.swings_of_draws(&Ast::call(LAW_OF, [of.clone()], &of.place))?,
    };
    tornado_of(of, swings, vary, heading, probe, notation)
}

fn tornado_of(
    of: &Ast,
    swings: Vec<Swing>,
    vary: Option<f64>,
    heading: Option<String>,
    probe: Probe,
    notation: Notation,
) -> Result<(String, Plot)> {
    let (words, label) = (notation.words, uncertain::label(of, notation));
    let bar = |Swing { name, position, values }: Swing| match position {
        Some(position) => (format!("${{{}}}_{{{position}}}$", notation.symbol(&name)), values),
        None => (uncertain::input_name(&name, notation), values),
    };
    let percent = vary.map(|share| notation.number(&Numeral::short(100.0 * share))).unwrap_or_default();
    let say = |key: &str| {
        words.fill(
            &format!("tornado {key}{}", if vary.is_some() { " by" } else { "" }),
            &[("result", &label), ("percent", &percent)],
        )
    };
    let chart = Tornado::new(
        heading.unwrap_or(label.clone()),
        probe.estimate(of)?.value,
        swings.into_iter().map(bar).collect(),
        [say("low"), say("high")],
    );
    let nothing = || match vary {
        Some(_) => Error::input("no parameter moves this by a finite amount"),
        None => Error::input("no uncertain name moves this by a finite amount")
            .hint("`vary: 0.1` moves each parameter by a tenth instead"),
    };
    Ok((say("caption"), Plot::Tornado(chart.ok_or_else(nothing)?)))
}
