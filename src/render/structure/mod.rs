//! What an appendix shows of a fault tree, a block diagram or a network: drawings, cut sets and importances.

mod blocks;
mod event_tree_drawing;
pub(super) mod event_trees;
mod labels;
mod network;
mod paging;
mod point;
mod stress_layout;
mod symbols;
mod tables;
mod tree;

use relitab_arithmetic::Bounded;
use relitab_base::{ErrorKind, Result};
use relitab_engine::Probe;
use relitab_expr::{Ast, Syntax};
use relitab_models::{Ranking, ReportOptions, StructureReport};
use relitab_spec::{Description, Diagram, Model, StructureDescription};

use super::caption::in_a_row;
use super::figure::{Plot, RankedBars};
use super::notation::Notation;
use super::picture::{Picture, Scene};
use super::point::or_in_first_cases;
use super::table::ReportTable;
use super::title::Title;
use super::typeset::Typesetter;
use crate::frames::Results;
use labels::Labels;

/// The most gates and events of a drawing. A model is drawn unasked only if it has at most a fifth as many.
const MAX_ITEMS: usize = 2000;
/// A structure report that the spec did not ask for gives up beyond this limit on states, which takes a second or so.
const QUICK_STATES: usize = 250_000;

/// The drawings, charts and tables of a spec's structures.
#[derive(Default)]
pub(super) struct Exhibits {
    pub pictures: Vec<Picture>,
    pub tables: Vec<ReportTable>,
    /// Why something is not shown.
    pub remarks: Vec<String>,
}

/// One structure at one point.
struct ShownStructure<'a> {
    model: &'a Model,
    structure: &'a StructureDescription,
    labels: Labels<'a>,
    report: StructureReport,
    /// The title that the spec gives, and its caption.
    asked: Option<&'a Diagram>,
    /// What the spec asks for, or else the defaults.
    diagram: Diagram,
    /// Whether the cut sets and the importances are shown.
    is_ranked: bool,
    /// The condition of failure, as prose for a caption.
    failure: String,
    /// The sentences of a caption that give the time and the parameters.
    setting: String,
}

impl Exhibits {
    /// The exhibits of the structures that the spec's `diagrams` list.
    pub fn asked(results: &Results, notation: Notation) -> Result<Self> {
        let mut exhibits = Self::default();
        for diagram in notation.spec.diagrams.iter().flatten() {
            let Some(subject) = ShownStructure::new(diagram, Some(diagram), results, notation)? else { continue };
            if let Err(error) = &subject.report.ranking
                && error.kind() != ErrorKind::Accuracy
            {
                return Err(error.clone().at(&diagram.title.place));
            }
            exhibits.add(&subject)?;
        }
        Ok(exhibits)
    }

    /// The exhibits that the spec asks for or, if it has no `diagrams`, those of each structure.
    pub fn all(results: &Results, notation: Notation) -> Result<Self> {
        let (spec, mut exhibits) = (notation.spec, Self::asked(results, notation)?);
        let is_drawn = |tree: &&event_trees::QuantifiedTree| {
            spec.diagrams
                .as_ref()
                .is_none_or(|all| all.iter().any(|one| std::ptr::eq(&spec.models[one.model], tree.model)))
        };
        exhibits
            .pictures
            .splice(..0, event_trees::all(notation).iter().filter(is_drawn).filter_map(event_tree_drawing::picture));
        for (index, model) in spec
            .models
            .values()
            .enumerate()
            .filter(|(_, model)| spec.diagrams.is_none() && spec.uses(&model.name.value))
        {
            // A parameter may have its values only in the formulas.
            if let Ok(Some(subject)) = ShownStructure::new(&Diagram::of(index, model), None, results, notation) {
                exhibits.add(&subject)?;
            }
        }
        Ok(exhibits)
    }

    fn add(&mut self, subject: &ShownStructure) -> Result<()> {
        let drawings = subject.drawings();
        if drawings.is_empty() {
            self.remarks.push(subject.say("too_large_to_show", &[]));
        }
        self.pictures.extend(drawings);
        match &subject.report.ranking {
            _ if !subject.is_ranked => {}
            Ok(ranking) if ranking.unranked == 0 || ranking.events.len() > 1 => {
                self.tables.extend(tables::cut_sets(ranking, subject)?);
                self.tables.extend(tables::importances(ranking, subject)?);
                self.pictures.extend(subject.criticality_chart(ranking)?);
            }
            _ => self.remarks.push(subject.say("not_ranked", &[])),
        }
        Ok(())
    }
}

impl<'a> ShownStructure<'a> {
    /// Analyses the structure of a diagram; `None` for another kind of model, or where no condition of failure can be
    /// found.
    fn new(
        diagram: &Diagram,
        asked: Option<&'a Diagram>,
        results: &Results,
        notation: Notation<'a>,
    ) -> Result<Option<Self>> {
        let model = &notation.spec.models[diagram.model];
        let structure = match &model.description {
            Description::Structure(structure) => structure,
            Description::Chain(_) => return Ok(None),
        };
        let Some(failure) = diagram.failed.clone().or_else(|| point::failure(model, structure, notation.spec)) else {
            let error = diagram
                .title
                .error("this model has no gate or label to draw")
                .hint("give the diagram a condition in `failed`");
            return asked.map_or(Ok(None), |_| Err(error));
        };

        // A condition that only a measure writes out may be no failure at all, as with a flow that equals a level.
        let is_ranked = asked.is_some() || name_in(&failure).is_some();

        let most_items = if asked.is_some() { MAX_ITEMS } else { MAX_ITEMS / 5 };
        let most_cut_sets = if is_ranked { diagram.cut_sets.max(tables::most_rows(diagram)) } else { 0 };
        let at = point::completed(diagram, structure, results);
        let (report, setting) = or_in_first_cases(&at, notation.spec, |at| {
            let at = point::with_moved_parameters(at, diagram, notation.spec);
            let probe = Probe::new(notation.spec, &at).within(asked.is_none().then_some(QUICK_STATES));
            let time = Some(point::time(diagram, model, &failure, probe, notation.spec)?);
            let (is_a_guess, is_quick) = (!diagram.is_asked, asked.is_none());
            let options =
                ReportOptions { time, is_a_guess, is_quick, most_items, most_cut_sets, has_fussell_vesely: is_ranked };
            let (report, read) = probe.structure_report(diagram.model, &failure, options)?;
            let setting = point::in_words(report.survey, &read, probe, notation);
            Ok((report, setting))
        })?;

        let failure: Ast = if report.is_negated { failure.logical_not() } else { failure };
        Ok(Some(Self {
            failure: failure_in_words(&failure, model, notation),
            labels: Labels { notation, descriptions: &structure.descriptions },
            diagram: diagram.clone(),
            setting,
            is_ranked,
            model,
            structure,
            report,
            asked,
        }))
    }

    /// A phrase about the model and its failure. `{in_model}` is empty if the spec has no other model.
    fn say(&self, key: &str, more: &[(&str, &str)]) -> String {
        let Notation { spec, words, .. } = self.labels.notation;
        let model = self.labels.notation.model(&self.model.name.value);
        let has_others = spec.models.keys().filter(|name| spec.uses(name)).count() > 1;
        let in_model =
            if has_others { format!(" {}", words.fill("in_model", &[("model", &model)])) } else { String::new() };
        words.fill(
            key,
            &[&[("model", model.as_str()), ("in_model", &in_model), ("failure", &self.failure)], more].concat(),
        )
    }

    /// The title of an exhibit, whose files `stem` names. Its caption has the sentences, and then the time and the
    /// parameters.
    fn title(&self, stem: &str, sentences: impl IntoIterator<Item = String>) -> Title {
        let caption = in_a_row(sentences.into_iter().chain([self.setting.clone()]));
        Title::automatic(&format!("{stem} {}", self.model.name.value), caption)
    }

    /// The most critical parts, as a bar chart; `None` if there is nothing to compare.
    fn criticality_chart(&self, ranking: &Ranking) -> Result<Option<Picture>> {
        let labels = self.labels;
        let values = ranking.events.iter().map(|event| (labels.name(&event.name), event.criticality()));
        let number = |criticality| labels.probability(Bounded::exact(criticality));
        let Some(bars) = RankedBars::new(labels.notation.words.get("Criticality"), values, number) else {
            return Ok(None);
        };
        // A part under a dynamic gate tells of other parts too, so its numbers are conditional probabilities.
        let key = if ranking.cut_sets.is_some() { "criticality_caption" } else { "conditional_criticality_caption" };
        let title = self.title("Criticality", [self.say(key, &[])]);
        Plot::RankedBars(bars).picture(title, labels.notation).map(Some)
    }

    fn drawings(&self) -> Vec<Picture> {
        let (what, (scenes, mut key)): (&str, (Vec<Scene>, Vec<&str>)) =
            match (&self.report.network, &self.report.outline) {
                (Some(network), _) => ("network_caption", network::draw(network, self.labels)),
                (None, Some(outline)) if !self.structure.is_of_blocks => {
                    ("tree_caption", paging::draw(outline, self.labels))
                }
                (None, Some(outline)) if !self.structure.is_a_network() => {
                    ("blocks_caption", blocks::draw(outline, self.labels))
                }
                _ => return Vec::new(),
            };
        if !self.structure.groups.is_empty() {
            key.push(if self.structure.is_of_blocks { "hidden_causes_caption" } else { "causes_caption" });
        }
        let count = scenes.len();
        let common = self.report.network.as_ref().and_then(|network| network::common_probability(network, self.labels));
        let common = common.unwrap_or_default();
        let picture = |(scene, index): (Scene, usize)| {
            let opening = self.asked.and_then(|asked| asked.caption.clone()).unwrap_or_else(|| self.say(what, &[]));
            let sheet = (count > 1)
                .then(|| self.say("sheet_caption", &[("index", &index.to_string()), ("count", &count.to_string())]));
            let key = key.iter().filter(|_| index == 1).map(|key| self.say(key, &[("probability", &common)]));
            let mut title = self.title("Diagram", [opening].into_iter().chain(sheet).chain(key));
            if let Some(asked) = self.asked.filter(|_| index == 1) {
                title = Title::new(&asked.title.value, title.caption);
            }
            Picture { title, scene, stacked: None, is_diagram: true }
        };
        scenes.into_iter().zip(1..).map(picture).collect()
    }
}

/// The name that a condition consists of, and whether it is negated.
fn name_in(condition: &Ast) -> Option<(&str, bool)> {
    match &condition.syntax {
        Syntax::Name(name) => Some((name, false)),
        Syntax::Not(inner) => name_in(inner).map(|(name, is_negated)| (name, !is_negated)),
        _ => None,
    }
}

/// A condition of failure as part of a sentence: "the top event", or "the event *no flow*".
fn failure_in_words(failure: &Ast, model: &Model, notation: Notation) -> String {
    let say = |key: &str, event: &str| notation.words.fill(key, &[("event", event)]);
    match name_in(failure) {
        Some(("top", false)) if notation.given("top").is_none() => say("failure top", ""),
        Some((name @ ("down" | "failed"), false) | (name @ "up", true)) if notation.given(name).is_none() => {
            say("failure system", "")
        }
        Some((name, is_negated)) => {
            say(if is_negated { "failure loss" } else { "failure event" }, &notation.set_off(&notation.name(name)))
        }
        None => {
            let condition = Typesetter::in_text(notation).in_model(model, |tex| tex.condition(failure));
            say("failure event", &format!("${condition}$"))
        }
    }
}
