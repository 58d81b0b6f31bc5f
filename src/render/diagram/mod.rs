//! State diagrams, drawn from the model itself.

mod arrows;
mod geometry;
mod placement;
mod routing;
mod shading;
mod symbolic;

use relitab_base::Result;
use relitab_engine::Probe;
use relitab_expr::Ast;
use relitab_models::StateGraph;
use relitab_spec::{Axis, ChainDescription, Description, Diagram, Model};
use tiny_skia::Transform;

use super::caption::in_a_row;
use super::notation::Notation;
use super::numeral::Numeral;
use super::picture::{CAP_HEIGHT, INK, Lettering, Picture, SHADE, STROKE, Scene, TYPE, WHITE, polyline};
use super::point;
use super::title::Title;
use super::typeset::Typesetter;
use crate::frames::Results;
use geometry::Oval;
use routing::{DiagramArrow, DiagramLayout, Entrance};
use symbolic::Symbolic;

/// The most states that can be read on one page. A model is drawn unasked only if it has at most half as many.
const MAX_STATES: usize = 40;
/// The most arrows that can be read on one page.
const MAX_ARROWS: usize = 120;

/// The diagrams that the spec asks for or, if it says nothing, one of each model that can be drawn;
/// and the reason for each model that cannot.
pub(super) fn all(results: &Results, notation: Notation) -> Result<(Vec<Picture>, Vec<String>)> {
    let (spec, mut pictures, mut remarks) = (notation.spec, Vec::new(), Vec::new());
    for diagram in spec.diagrams.iter().flatten().filter(|diagram| drawn_chain(&spec.models[diagram.model]).is_some()) {
        let refusal = || {
            let message = format!(
                "this model is too large to draw: the limits are {MAX_STATES} states and {MAX_ARROWS} arrows, with room for every label"
            );
            diagram.title.error(message).hint("draw a smaller instance, for example with `at: {n: 2}`")
        };
        pictures.push(draw(diagram, results, MAX_STATES, notation)?.ok_or_else(refusal)?);
    }
    for (index, model) in
        spec.models.values().enumerate().filter(|(_, model)| {
            spec.diagrams.is_none() && spec.uses(&model.name.value) && drawn_chain(model).is_some()
        })
    {
        let mut diagram = Diagram::of(index, model);
        let say = |key: &str| notation.words.fill(key, &[("model", &notation.model(&model.name.value))]);
        diagram.caption = Some(say("diagram_caption"));
        match draw(&diagram, results, MAX_STATES / 2, notation) {
            Ok(Some(picture)) => pictures
                .push(Picture { title: Title::automatic(&diagram.title.value, picture.title.caption), ..picture }),
            Ok(None) => remarks.push(say("too_large_to_draw")),
            // A parameter may have its values only in the formulas.
            Err(_) => remarks.push(say("no_values_to_draw")),
        }
    }
    Ok((pictures, remarks))
}

/// The chain that a model's state diagram shows; `None` for a kind of model that has no such diagram.
fn drawn_chain(model: &Model) -> Option<&ChainDescription> {
    match &model.description {
        Description::Chain(chain) => Some(chain),
        Description::Structure(_) => None,
    }
}

/// Draws the state diagram of a chain, with its caption; `None` if the model is too large.
fn draw(diagram: &Diagram, results: &Results, max_states: usize, notation: Notation) -> Result<Option<Picture>> {
    let Some(chain) = drawn_chain(&notation.spec.models[diagram.model]) else { return Ok(None) };
    let at = point::completed(diagram, &symbolic::sizes(notation.spec, chain), results);
    point::or_in_first_cases(&at, notation.spec, |at| draw_at(diagram, chain, at, max_states, notation))
}

fn draw_at(
    diagram: &Diagram,
    chain: &ChainDescription,
    at: &[Axis],
    max_states: usize,
    notation: Notation,
) -> Result<Option<Picture>> {
    let (spec, model) = (notation.spec, &notation.spec.models[diagram.model]);
    let probe = Probe::new(spec, at);
    let Some(graph) = probe.graph(diagram.model, max_states)? else { return Ok(None) };
    let symbolic = Symbolic::new(spec, model, chain, probe, &graph);
    let (arrows, about_clocks) = arrows::of(&graph, &symbolic, notation)?;
    if arrows.len() > MAX_ARROWS {
        return Ok(None);
    }

    let lettering = |formula: String| Lettering::new(&format!("${formula}$"), TYPE, spec.locale);
    let names: Vec<Lettering> =
        graph.states.iter().map(|values| lettering(state_name(values, diagram, model, notation))).collect();
    let values = |ast| graph.states.iter().map(|state| symbolic.value(ast, state)).collect::<Result<Vec<f64>>>();

    let layouts = match &diagram.place {
        Some([column, row]) => vec![
            placement::given(values(column)?, values(row)?)
                .ok_or_else(|| column.place.error("two states would be drawn in the same place"))?,
        ],
        None => placement::candidates(&graph.states, &arrows),
    };
    let Some(drawing) = routing::best(&layouts, &names, &arrows, graph.starts) else { return Ok(None) };

    let (shading, words) = (shading::of(diagram, &graph, &symbolic, notation)?, notation.words);
    let variables = variable_names(model, &graph, notation);
    let phrase = |key: &str, applies: bool| applies.then(|| words.get(key).to_owned());
    let sentences = [
        diagram.caption.clone(),
        drawn_for(chain, probe, notation).filter(|_| spec.diagrams.is_none() || diagram.caption.is_none()),
        (!variables.is_empty() && diagram.symbol.is_none())
            .then(|| words.fill("variables_caption", &[("variables", &notation.list(&variables))])),
        phrase("start_caption", true),
        phrase("vanishing_caption", graph.is_vanishing.contains(&true)),
        shading.meaning,
        (!about_clocks.is_empty()).then(|| about_clocks.join(" ")),
        phrase("loops_caption", chain.is_discrete || graph.jumps.iter().any(|jump| jump.from == jump.to)),
    ];
    let title = Title::new(&diagram.title.value, in_a_row(sentences.into_iter().flatten()));
    Ok(Some(Picture {
        title,
        scene: paint(drawing, names, arrows, &shading.states, &graph.is_vanishing),
        stacked: None,
        is_diagram: true,
    }))
}

/// The sentence that gives the parameters that set the model's size, since they stand as numbers on the arrows.
fn drawn_for(chain: &ChainDescription, probe: Probe, notation: Notation) -> Option<String> {
    let setting = |name: &String| {
        let value = probe.estimate(&Ast::name(name, &chain.ranges[0].0.place)).ok()?.value;
        Some(format!("{} = {}", notation.name(name), notation.number(&Numeral::short(value))))
    };
    let settings: Vec<String> = symbolic::sizes(notation.spec, chain).iter().filter_map(setting).collect();
    (!settings.is_empty())
        .then(|| notation.words.fill("drawn_for_caption", &[("settings", &notation.series(&settings))]))
}

/// The symbols of the numbers in a state, with each member of a family apart.
fn variable_names(model: &Model, graph: &StateGraph, notation: Notation) -> Vec<String> {
    let (tex, place, mut all) = (Typesetter::in_text(notation), &model.name.place, Vec::new());
    for (name, shape) in model.names.variables.iter().zip(&graph.shapes) {
        for position in shape.positions() {
            let indices = shape.indices_of(position).into_iter().map(|index| Ast::number(index as f64, place));
            all.push(format!("${}$", tex.member(name, &Vec::from_iter(indices), place)));
        }
    }
    all
}

fn state_name(values: &[i64], diagram: &Diagram, model: &Model, notation: Notation) -> String {
    if let Some((name, _)) = values.first().and_then(|state| model.names.states.get_index(*state as usize)) {
        return notation.symbol(name);
    }
    let values = values.iter().map(i64::to_string).collect::<Vec<_>>();
    let values = notation.list(&values);
    diagram.symbol.as_ref().map_or(values.clone(), |symbol| format!("{{{}}}_{{{values}}}", notation.symbol(symbol)))
}

fn paint(
    DiagramLayout { size, states, routes, entrances }: DiagramLayout,
    names: Vec<Lettering>,
    arrows: Vec<DiagramArrow>,
    shaded: &[bool],
    is_vanishing: &[bool],
) -> Scene {
    let mut scene = Scene::new(size.x, size.y);
    for (route, arrow) in routes.iter().zip(&arrows) {
        scene.line(route.curve.path(), INK, STROKE, if arrow.is_clock { &[4.0, 4.0] } else { &[] });
        scene.area(polyline(route.head.map(|corner| (corner.x, corner.y))), INK);
    }
    for Entrance { tail, head } in entrances {
        scene.line(polyline([tail, (head[0] + head[2]) / 2.0].map(|end| (end.x, end.y))), INK, STROKE, &[]);
        scene.area(polyline(head.map(|corner| (corner.x, corner.y))), INK);
        scene.area(Oval { centre: tail, half_length: 0.0, radius: Entrance::DOT }.path(), INK);
    }
    for (route, DiagramArrow { label, .. }) in routes.iter().zip(arrows) {
        scene.area(route.label.path().filter(|_| route.is_crossed), WHITE);
        let place = Transform::from_translate(
            route.label.centre.x - label.width / 2.0,
            route.label.centre.y + (label.ascent - label.descent) / 2.0,
        );
        scene.label(label, place);
    }
    for (index, (state, name)) in states.iter().zip(names).enumerate() {
        let is_failed = shaded.get(index) == Some(&true);
        scene.area(state.path(), if is_failed { SHADE } else { WHITE });
        scene.line(
            state.path(),
            INK,
            if is_failed { 5.5 } else { 2.8 },
            if is_vanishing[index] { &[2.0, 2.0] } else { &[] },
        );
        let place = Transform::from_translate(
            state.centre.x - name.width / 2.0,
            state.centre.y + (TYPE * CAP_HEIGHT + name.ascent - name.descent) / 4.0,
        );
        scene.label(name, place);
    }
    scene
}
