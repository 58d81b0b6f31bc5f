//! Builds one model of a spec, for another tool.

use super::evaluator::Evaluator;
use super::instance::States;
use super::probe::Probe;
use super::program::Program;
use super::program::validate::validate;
use crate::error::{Error, Result, Text};
use crate::expr::{self, Ast, Code, Op, Syntax};
use crate::model::export::{self, Label};
use crate::spec::{Model, Spec};

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum ModelFormat {
    /// The PRISM language, which Storm reads too
    Prism,
    /// Matrix Market: the generator, or the transition matrix
    Mtx,
    /// Graphviz
    Dot,
}

/// The text, and perhaps a warning. A spec's only model need not be named.
pub(crate) fn export(spec: &Spec, name: Option<&str>, format: ModelFormat) -> Result<(String, Option<&'static str>)> {
    let index = match name {
        Some(name) => spec.model_index(&Text::standalone("model", name))?,
        None if spec.models.len() == 1 => 0,
        None if spec.models.is_empty() => return Err(Error::input("the spec has no model")),
        None => return Err(Error::input("the spec has several models; name one").suggest("", spec.models.keys())),
    };
    let model = &spec.models[index];
    // A PRISM file's formulas and constants are only its own abbreviations.
    let is_shown = |name: &&String| model.file.is_none() || expr::unquoted(name).is_some();
    let names: Vec<&String> = model.names.states.keys().chain(model.names.labels.keys().filter(is_shown)).collect();
    let call = listing(model, &names);
    validate(spec, Some(&call), &[])?;
    Probe::new(spec, &[]).with(&call, |grid, evaluator| write(&grid.program, evaluator, index, &names, format))
}

/// `model.steady([names…])`, which compiles the model and those names, and is never evaluated.
fn listing(model: &Model, names: &[&String]) -> Ast {
    let ast = |syntax: Syntax| Ast { syntax, place: model.name.place.clone() };
    let list = ast(Syntax::List(names.iter().map(|name| ast(Syntax::Name(name.to_string()))).collect()));
    let measure = Text { value: "steady".to_owned(), ..model.name.clone() };
    ast(Syntax::Measure { model: model.name.clone(), measure, arguments: vec![list] })
}

fn listed<'p>(program: &'p Program, code: &'p Code) -> &'p [Code] {
    match &code.op {
        Op::Global(id) => program.globals[*id].code.as_ref().map_or(&[], |code| listed(program, code)),
        Op::Measure(call) => listed(program, &call.over_state[0]),
        Op::List(items) => items,
        _ => &[],
    }
}

fn write(
    program: &Program,
    evaluator: &mut Evaluator,
    model: usize,
    names: &[&String],
    format: ModelFormat,
) -> Result<(String, Option<&'static str>)> {
    let rules = program.models[model].as_ref().expect("a model that is called is compiled");
    let (frame, place) = (&mut vec![0.0; program.slots], program.place(program.extras[0]));
    rules.check_markov()?;
    // Building the chain checks it, also where only its rules are written.
    let (states, process) = States::build(None, program.max_states, &program.paths, rules, evaluator, frame, None)?;
    let explicit = match format {
        ModelFormat::Mtx => export::matrix_market,
        ModelFormat::Dot => export::dot,
        ModelFormat::Prism => {
            let call = Code { op: Op::Global(program.extras[0]), place: place.clone() };
            let labels: Vec<Label> =
                names.iter().zip(listed(program, &call)).map(|(name, code)| Label { name, code }).collect();
            return export::prism(rules, &labels, evaluator, frame);
        }
    };
    let values = |slot| states.values(&Code { op: Op::Slot(slot), place: place.clone() }, 0, rules, evaluator, frame);
    let variables = (0..rules.slots()).map(values).collect::<Result<Vec<_>>>()?;
    Ok((explicit(rules, &process.chain, &variables), None))
}
