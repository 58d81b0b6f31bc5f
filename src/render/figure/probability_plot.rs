//! The probability plot of a fit: its data, its law and the law's limits, on the paper of the law's family.

use rayon::prelude::*;
use relitab_base::{Error, Result};
use relitab_engine::Probe;
use relitab_expr::{Ast, Fit, Syntax};
use relitab_laws::Paper;
use relitab_spec::{Axis, FigureSubject};

use super::curve::{CurveStyle, PlottedCurve};
use super::panel::PlottedPoint;
use super::pen;
use super::plot::{Curves, Plot};
use super::side::{Side, Spacing};
use crate::render::notation::Notation;
use crate::render::picture::Picture;
use crate::render::title::Title;
use crate::render::{caption, point};

/// The times at which the law and its limits are worked out.
const TIMES: usize = 25;
/// The share of the data's range by which the law is drawn beyond each end.
const OVERHANG: f64 = 0.08;
/// More markers would make a blot, so the data are thinned evenly to about so many.
const MAX_MARKERS: usize = 300;
/// A band takes some ten thousand passes over the data, and beyond so many rows it is narrow.
const MAX_ROWS_FOR_A_BAND: usize = 2000;

/// The plot of each fit that no figure asks for, if it has one law and an estimate, and two places on a paper.
pub(super) fn unasked(notation: Notation) -> Result<Vec<Picture>> {
    let spec = notation.spec;
    let is_asked_for = |fit: &Fit| {
        spec.standalone_figures
            .iter()
            .any(|figure| matches!(&figure.subject, FigureSubject::Fit(name) if name.value == fit.name.value))
    };
    let has_one_law = |fit: &Fit| fit.sample.is_some() && fit.covariate().is_none();
    let fits = Vec::from_iter(
        spec.fits.values().filter(|fit| spec.uses(&fit.name.value) && has_one_law(fit) && !is_asked_for(fit)),
    );
    let picture = |fit: &Fit| {
        let (caption, plot) = plot(fit, &[None, None], &[], notation).ok()?;
        Some(plot.picture(Title::automatic(&format!("Fit {}", fit.name.value), caption), notation))
    };
    fits.into_par_iter().map(picture).collect::<Vec<_>>().into_iter().flatten().collect()
}

/// The caption and the plot of a fit at a point, with the labels of x and y if they are given.
pub(super) fn plot(fit: &Fit, labels: &[Option<String>; 2], at: &[Axis], notation: Notation) -> Result<(String, Plot)> {
    let (words, probe) = (notation.words, Probe::new(notation.spec, at));
    let positions = probe.numbers(&fit.call("#positions", Vec::new()))?;
    let data: Vec<PlottedPoint> = positions.chunks(2).map(|pair| PlottedPoint::exact(pair[0], pair[1])).collect();
    let [first, .., last] = data[..] else {
        return Err(Error::input("a probability plot needs failures at two times at least"));
    };

    let family = if let Syntax::Function(name, _) = &fit.model.syntax { name.value.as_str() } else { "" };
    let (paper, is_logarithmic) = Paper::of_a_family(family, first.x > 0.0);
    let time = |index: usize| {
        let share = (1.0 + 2.0 * OVERHANG) * index as f64 / (TIMES - 1) as f64 - OVERHANG;
        if is_logarithmic { first.x * libm::pow(last.x / first.x, share) } else { first.x + share * (last.x - first.x) }
    };
    let times: Vec<f64> = (0..TIMES).map(time).collect();

    let label = |side: usize, key: &str| labels[side].clone().unwrap_or_else(|| words.get(key).to_owned());
    let labels = ["fit law", "fit data"].map(|key| vec![words.get(key).to_owned()]);
    let pens = pen::for_curves(labels.into_iter(), notation);
    let line = |question: &str| {
        Some(PlottedCurve::new(pens[0], CurveStyle::Line, shares_failed(fit, question, &times, probe)?))
    };
    let band = has_a_quick_band(fit, notation).then(|| Some(vec![line("lower")?, line("upper")?])).flatten();
    let no_line = || Error::accuracy("the fitted law has no value at some of the times of its data");
    let has_a_band = band.is_some();
    let law = PlottedCurve { band: band.unwrap_or_default(), ..line("value").ok_or_else(no_line)? };
    let markers = data.iter().copied().step_by(data.len().div_ceil(MAX_MARKERS)).collect();
    let curves = vec![law, PlottedCurve::new(pens[1], CurveStyle::Markers, markers)];

    let x = Side::new(label(0, "fit time"), if is_logarithmic { Spacing::Logarithmic } else { Spacing::Linear });
    let y = Side::new(label(1, "fit share"), Spacing::Paper(paper));
    let name = notation.set_off(&notation.word(&fit.name.value));
    let keys = [("fit markers", true), ("fit band", has_a_band), ("fit thinned", data.len() > MAX_MARKERS)];
    let subject = words.fill(&format!("plot on {paper:?} paper"), &[("fit", &name)]);
    let sentences = [subject].into_iter().chain(words.those_that_apply(&keys)).chain(point::swept_values(
        fit.expressions(),
        at,
        notation,
    ));
    Ok((caption::in_a_row(sentences), Plot::Curves(Curves::of_one_panel([x, y], pens, curves))))
}

/// The answers to a question about the fitted distribution function at some times; `None` if one is refused.
fn shares_failed(fit: &Fit, question: &str, times: &[f64], probe: Probe) -> Option<Vec<PlottedPoint>> {
    let place = &fit.name.place;
    let at = |time: &f64| {
        fit.call(question, vec![Ast::call("cdf", [fit.call("law", Vec::new()), Ast::number(*time, place)], place)])
    };
    let answers = probe.estimates(&Vec::from_iter(times.iter().map(at))).ok()?;
    times.iter().zip(answers).map(|(time, answer)| Some(PlottedPoint::exact(*time, answer?.value))).collect()
}

/// Whether the limits of a law can be had at many times. A law that is tabulated would be so at each point of each contour.
fn has_a_quick_band(fit: &Fit, notation: Notation) -> bool {
    let is_slow = |part: &&Ast| match &part.syntax {
        Syntax::Calculus(_) | Syntax::Measure { .. } => true,
        Syntax::Function(name, _) => name.value == "convolution",
        _ => false,
    };
    fit.rows_of_its_table() <= MAX_ROWS_FOR_A_BAND
        && !point::parts_behind([&fit.model].into_iter(), notation.spec).iter().any(is_slow)
}
