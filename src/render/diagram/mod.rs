//! State diagrams, drawn from the model itself.

mod geometry;
mod placement;
mod routing;
mod symbolic;

use indexmap::IndexMap;
use tiny_skia::Transform;

use super::notation::Notation;
use super::picture::{CAP_HEIGHT, INK, Lettering, Picture, Scene, TYPE, WHITE, polyline};
use super::title::Title;
use super::typeset::Typesetter;
use crate::error::Result;
use crate::model::StateGraph;
use crate::run::Probe;
use crate::spec::{Diagram, Model};
use routing::{Arrow, Drawing};
use symbolic::Symbolic;

/// What can be read on one page. A model is drawn unasked only if it is half as large.
const MAX_STATES: usize = 40;
const MAX_ARROWS: usize = 120;

/// The diagrams that the spec asks for or, if it says nothing, one of each model that can be drawn;
/// and the reason for each model that cannot.
pub(super) fn all(notation: Notation) -> Result<(Vec<Picture>, Vec<String>)> {
    let (spec, mut pictures, mut remarks) = (notation.spec, Vec::new(), Vec::new());
    for diagram in spec.diagrams.iter().flatten() {
        let refusal = || {
            let message = format!(
                "this model is too large to draw: the limits are {MAX_STATES} states and {MAX_ARROWS} arrows, with room for every label"
            );
            diagram.title.error(message).hint("draw a smaller instance, for example with `at: {n: 2}`")
        };
        pictures.push(draw(diagram, MAX_STATES, notation)?.ok_or_else(refusal)?);
    }
    for (index, model) in spec.models.values().enumerate().filter(|_| spec.diagrams.is_none()) {
        let mut diagram = Diagram::of(index, model);
        diagram.caption = Some(notation.words.fill("diagram_caption", &[("model", &notation.word(&model.name.value))]));
        match draw(&diagram, MAX_STATES / 2, notation) {
            Ok(Some(picture)) => pictures.push(picture),
            Ok(None) => {
                remarks.push(notation.words.fill("too_large_to_draw", &[("model", &notation.word(&model.name.value))]))
            }
            // A parameter may have its values only in the sweeps.
            Err(_) => {}
        }
    }
    Ok((pictures, remarks))
}

/// `None` if the model is too large.
fn draw(diagram: &Diagram, max_states: usize, notation: Notation) -> Result<Option<Picture>> {
    let (spec, tex) = (notation.spec, Typesetter::slanted(notation));
    let (model, probe) = (&spec.models[diagram.model], Probe::new(spec, &diagram.at));
    let Some((chain, graph)) = model.as_chain().zip(probe.graph(diagram.model, max_states)?) else { return Ok(None) };
    let symbolic = Symbolic::new(spec, model, chain, probe);
    let mut merged: IndexMap<(usize, usize, bool), Vec<String>> = IndexMap::new();
    for jump in graph.jumps.iter().filter(|jump| jump.from != jump.to) {
        let (label, is_clock) = symbolic.label(jump, &graph.states[jump.from], tex)?;
        merged.entry((jump.from, jump.to, is_clock)).or_default().push(label);
    }
    if merged.len() > MAX_ARROWS {
        return Ok(None);
    }
    let lettering = |formula: String| Lettering::new(&format!("${formula}$"), TYPE, spec.locale);
    let arrow = |((from, to, is_clock), labels): ((usize, usize, bool), Vec<String>)| Arrow {
        from,
        to,
        is_clock,
        label: lettering(labels.join(if is_clock { "; " } else { " + " })),
    };
    let arrows: Vec<Arrow> = merged.into_iter().map(arrow).collect();
    let names: Vec<Lettering> =
        graph.states.iter().map(|values| lettering(state_name(values, diagram, model, notation))).collect();
    let values = |ast| graph.states.iter().map(|state| symbolic.value(ast, state)).collect::<Result<Vec<f64>>>();
    let failed = diagram.failed.as_ref().map(values).transpose()?;
    // A name that was only guessed to mean failure may be a count.
    let failed = failed.filter(|failed| diagram.is_asked || failed.iter().all(|value| [0.0, 1.0].contains(value)));
    let layouts = match &diagram.place {
        Some([column, row]) => vec![
            placement::given(values(column)?, values(row)?)
                .ok_or_else(|| column.place.error("two states would be drawn in the same place"))?,
        ],
        None => placement::candidates(&graph.states, &arrows),
    };
    let Some(drawing) = routing::best(&layouts, &names, &arrows) else { return Ok(None) };
    let caption = caption(diagram, &graph, failed.iter().flatten().any(|value| *value != 0.0), &arrows, notation);
    Ok(Some((Title::new(&diagram.title.value, caption), paint(drawing, names, arrows, &failed.unwrap_or_default()))))
}

fn state_name(values: &[i64], diagram: &Diagram, model: &Model, notation: Notation) -> String {
    if let Some((name, _)) = model.names.states.get_index(values[0] as usize) {
        return notation.symbol(name);
    }
    let values = values.iter().map(i64::to_string).collect::<Vec<_>>();
    let values = notation.list(&values);
    diagram.symbol.as_ref().map_or(values.clone(), |symbol| format!("{{{}}}_{{{values}}}", notation.symbol(symbol)))
}

fn caption(diagram: &Diagram, graph: &StateGraph, has_failed: bool, arrows: &[Arrow], notation: Notation) -> String {
    let model = &notation.spec.models[diagram.model];
    let variables: Vec<String> =
        model.names.variables.iter().map(|name| format!("${}$", notation.symbol(name))).collect();

    let remarks = [
        ("variables_caption", !variables.is_empty() && diagram.symbol.is_none()),
        ("failed_caption", has_failed),
        ("clocks_caption", arrows.iter().any(|arrow| arrow.is_clock)),
        (
            "loops_caption",
            model.as_chain().is_some_and(|chain| chain.is_discrete)
                || graph.jumps.iter().any(|jump| jump.from == jump.to),
        ),
    ];
    let remarks = remarks
        .into_iter()
        .filter(|(_, applies)| *applies)
        .map(|(key, _)| notation.words.fill(key, &[("variables", &variables.join(", "))]));
    diagram.caption.clone().into_iter().chain(remarks).collect::<Vec<_>>().join(" ")
}

fn paint(
    Drawing { size, states, routes }: Drawing,
    names: Vec<Lettering>,
    arrows: Vec<Arrow>,
    failed: &[f64],
) -> Scene {
    let mut scene = Scene::new(size.x, size.y);
    for (route, arrow) in routes.iter().zip(&arrows) {
        scene.line(route.curve.path(), INK, 2.6, if arrow.is_clock { &[4.0, 4.0] } else { &[] });
        scene.area(polyline(route.head.map(|corner| (corner.x, corner.y))), INK);
    }
    for (route, Arrow { label, .. }) in routes.iter().zip(arrows) {
        scene.area(route.label.path().filter(|_| route.is_crossed), WHITE);
        let place = Transform::from_translate(
            route.label.centre.x - label.width / 2.0,
            route.label.centre.y + (label.ascent - label.descent) / 2.0,
        );
        scene.label(label, place);
    }
    for (index, (state, name)) in states.iter().zip(names).enumerate() {
        let is_failed = failed.get(index).is_some_and(|value| *value != 0.0);
        scene.area(state.path(), if is_failed { [205, 205, 205, 255] } else { WHITE });
        scene.line(state.path(), INK, if is_failed { 5.5 } else { 2.8 }, &[]);
        let place = Transform::from_translate(
            state.centre.x - name.width / 2.0,
            state.centre.y + (TYPE * CAP_HEIGHT + name.ascent - name.descent) / 4.0,
        );
        scene.label(name, place);
    }
    scene
}
