//! The kinds of figure. Each has a file, which says how it is made from data and how it is drawn.

mod curves;
mod heat_map;
mod ranked_bars;
mod surface;
mod tornado;

use relitab_base::{Error, Result};
use relitab_spec::{Locale, Relief};

use super::canvas::DrawResult;
use super::data::FigureData;
use super::layout::Medium;
use super::printed::Prints;
use crate::frames::Results;
use crate::render::caption::in_a_row;
use crate::render::notation::Notation;
use crate::render::picture::{Page, Picture, Scene};
use crate::render::title::Title;
pub(super) use curves::Curves;
use heat_map::HeatMap;
use surface::Surface;
pub(super) use tornado::Tornado;

pub(in crate::render) use ranked_bars::RankedBars;

/// The content of a figure of any kind, ready to be drawn.
pub(in crate::render) enum Plot {
    Curves(Curves),
    HeatMap(HeatMap),
    Surface(Surface),
    RankedBars(RankedBars),
    Tornado(Tornado),
}

/// A drawn plot.
struct PlotDrawing {
    scene: Scene,
    /// Sentences that say how to read the plot.
    remarks: Vec<String>,
}

impl Plot {
    /// Makes the plot of a spec's figure. This is the only place that chooses the kind from the spec.
    pub(super) fn of_figure(data: &FigureData, prints: &Prints, results: &Results) -> Result<Self> {
        match (data.figure.heat, &data.figure.relief) {
            (None, _) => Curves::new(data, prints, results).map(Self::Curves),
            (Some(row_axis), Relief::Flat | Relief::Contours(_)) => HeatMap::new(data, row_axis).map(Self::HeatMap),
            (Some(row_axis), Relief::Surface) => Surface::new(data, row_axis).map(Self::Surface),
        }
    }

    /// Gives two plots of curves one vertical scale if that suits both, and tells whether it did.
    pub(super) fn share_scale_with(&mut self, other: &mut Self, locale: Locale) -> bool {
        let (Self::Curves(own), Self::Curves(theirs)) = (self, other) else { return false };
        own.share_scale_with(theirs, locale)
    }

    fn panel_count(&self) -> usize {
        match self {
            Self::Curves(curves) => curves.panel_count(),
            Self::HeatMap(HeatMap { map, .. }) | Self::Surface(Surface { map }) => map.panels.len(),
            Self::RankedBars(_) | Self::Tornado(_) => 1,
        }
    }

    fn draw(&self, medium: Medium, notation: Notation) -> DrawResult<PlotDrawing> {
        match self {
            Self::Curves(curves) => curves.draw(medium, notation),
            Self::HeatMap(map) => map.draw(medium, notation),
            Self::Surface(surface) => surface.draw(medium, notation),
            Self::RankedBars(bars) => Ok(bars.draw(Page::of(notation.spec).column(), notation.spec.locale)),
            Self::Tornado(tornado) => Ok(tornado.draw(Page::of(notation.spec).column(), notation)),
        }
    }

    /// Draws the plot for a page, and for a phone too if it has several panels. The sentences that say how to read it
    /// are added to the title's caption.
    pub fn picture(&self, mut title: Title, notation: Notation) -> Result<Picture> {
        let draw = |medium| {
            self.draw(medium, notation).map_err(|error| Error::write(format!("cannot draw {}: {error}", title.title)))
        };
        let PlotDrawing { scene, remarks } = draw(Medium::Page)?;
        let stacked = if self.panel_count() > 1 { Some(draw(Medium::Phone)?.scene) } else { None };
        title.caption = in_a_row([title.caption].into_iter().chain(remarks));
        Ok(Picture { title, scene, stacked, is_diagram: false })
    }
}
