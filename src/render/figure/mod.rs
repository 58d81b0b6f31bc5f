//! Figures. Each kind is one file of `plot`, and the other files here are the parts that the kinds are built from:
//! the data of a figure, its panels and their layout, axes, curves, bars, maps, reference lines and the legend.

mod bar;
mod canvas;
mod contours;
mod curve;
mod data;
mod defaults;
mod jumps;
mod layout;
mod legend;
mod map;
mod overlay;
mod panel;
mod pen;
mod plot;
mod printed;
mod probability_plot;
mod reference;
mod scale;
mod series;
mod side;
mod spacing;
pub(super) mod uncertainty;

use rayon::prelude::*;
use relitab_base::Result;
use relitab_engine::Probe;
use relitab_spec::{Figure, FigureSubject, Spec, StandaloneFigure};

use super::caption::in_a_row;
use super::notation::Notation;
use super::picture::Picture;
use super::selection::SelectedRuns;
use super::title::Title;
use crate::frames::Results;
use crate::verify::Report;
use data::FigureData;

pub(super) use plot::{Plot, RankedBars};

/// Draws the figures that the spec asks for, but for those whose runs `--set` has taken away, and the plots of
/// its fits.
pub(super) fn all(results: &Results, report: &Report, notation: Notation) -> Result<Vec<Picture>> {
    let spec = results.spec;
    let plots: Vec<_> = spec.figures.par_iter().map(|figure| plot(figure, results, report, notation)).collect();
    let mut plots: Vec<(&Figure, Title, Plot)> =
        plots.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?;

    let mut rest = &mut plots[..];
    while let [(first, _, own), (second, _, theirs), ..] = rest {
        let share = are_a_pair(first, second, spec) && own.share_scale_with(theirs, spec.locale);
        rest = &mut rest[1 + usize::from(share)..];
    }
    let pictures: Vec<_> = plots.into_par_iter().map(|(_, title, plot)| plot.picture(title, notation)).collect();
    let mut pictures: Vec<Picture> = pictures.into_iter().collect::<Result<_>>()?;
    for figure in &spec.standalone_figures {
        pictures.insert(figure.position.min(pictures.len()), standalone(figure, notation)?);
    }
    pictures.extend(probability_plot::unasked(notation)?);
    Ok(pictures)
}

fn standalone(figure: &StandaloneFigure, notation: Notation) -> Result<Picture> {
    let (caption, plot) = match &figure.subject {
        FigureSubject::Fit(name) => {
            probability_plot::plot(&notation.spec.fits[&name.value], &figure.labels, &figure.at, notation)
                .map_err(|error| error.at(&name.place))?
        }
        FigureSubject::Tornado { of, vary } => {
            let probe = Probe::new(notation.spec, &figure.at);
            let (caption, plot) = uncertainty::tornado(of, *vary, figure.labels[0].clone(), probe, notation)
                .map_err(|error| error.at(&of.place))?;
            (
                in_a_row([caption].into_iter().chain(super::point::swept_values(
                    [of].into_iter(),
                    &figure.at,
                    notation,
                ))),
                plot,
            )
        }
    };
    plot.picture(Title::new(&figure.title.value, figure.caption.clone().unwrap_or(caption)), notation)
}

fn plot<'f>(
    figure: &'f Figure,
    results: &Results,
    report: &Report,
    notation: Notation,
) -> Result<Option<(&'f Figure, Title, Plot)>> {
    let solved = &results.experiments[figure.selection.experiment];
    let Some(kept) = SelectedRuns::of(&figure.selection, solved, results.spec)? else { return Ok(None) };
    let prints = printed::in_runs_of(figure, results, report)?;
    let data = FigureData::new(figure, solved, &kept, notation)?;
    let plot = Plot::of_figure(&data, &prints, results)?;
    let relation = if data.is_x_named { "caption by" } else { "caption against" };
    let caption = figure.selection.caption.clone().unwrap_or_else(|| data.subject().caption(relation, notation));
    Ok(Some((figure, Title::new(&figure.selection.title.value, caption), plot)))
}

/// Whether two neighbouring figures are there to be compared: they show one measure in other runs, or in the same runs
/// two measures whose names start alike, as `R_stable` and `R_random` do.
fn are_a_pair(first: &Figure, second: &Figure, spec: &Spec) -> bool {
    let ([one], [other]) = (&first.y[..], &second.y[..]) else { return false };
    if first.selection.experiment != second.selection.experiment || first.x.value != second.x.value {
        return false;
    }
    let [one, other] = [one, other].map(|measure| spec.experiments[first.selection.experiment].measure_name(*measure));
    let runs = |figure: &Figure| {
        let values = figure
            .selection
            .at
            .iter()
            .flat_map(|(axis, values)| values.iter().map(|value| (*axis, value.value.clone())));
        values.collect::<Vec<_>>()
    };
    let are_alike = one.split('_').next() == other.split('_').next() && spec.units.get(one) == spec.units.get(other);
    if one == other { runs(first) != runs(second) } else { are_alike && runs(first) == runs(second) }
}
