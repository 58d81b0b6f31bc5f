//! A model as one PRISM module, with this point's parameters as numbers and its loops written out.

use super::Label;
use super::phrase::{Type, Writer};
use crate::error::{Place, Result};
use crate::expr::{self, Context, Lowering};
use crate::model::chain::kernel::Kernel;
use crate::model::chain::packing::Packing;
use crate::model::chain::rules::Rules;
use crate::model::chain::space::initial;
use crate::number;

/// What PRISM or Storm would not take as a name.
const KEYWORDS: &str = "A C E F G I P Pmax Pmin R Rmax Rmin S U W X atLeastOneOf atMostOneOf bool ceil clock const ctmc \
    ctmdp deadlock double dtmc endinit endinvariant endmodule endobservables endplayer endrewards endsystem exactlyOneOf \
    filter floor formula func global init int invariant label log ma max mdp min mod module nondeterministic observable \
    observables of player pomdp popta pow prob probabilistic pta rate rewards round smg stochastic system";

/// The names that are made up here end in `_`, so a user's name that does is replaced too.
fn identifier(name: &str, index: usize) -> String {
    let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !name.ends_with('_');
    match is_plain {
        true if KEYWORDS.split(' ').any(|keyword| keyword == name) => format!("{name}__"),
        true => name.to_owned(),
        false => format!("name{}_", index + 1),
    }
}

fn refusal(place: &Place) -> impl Fn(String) -> crate::error::Error {
    move |reason| {
        place.error(format!("this cannot be exported: {reason}")).hint("`--format mtx` writes any Markov model")
    }
}

/// The text, and a warning if it cannot say all that the model does.
pub(crate) fn prism(
    rules: &Rules,
    labels: &[Label],
    context: &mut impl Context,
    frame: &mut [f64],
) -> Result<(String, Option<&'static str>)> {
    let (packing, refuse) = (Packing::new(rules, context, frame)?, refusal(&rules.place));
    let mut names: Vec<String> = rules.variables.iter().enumerate().map(|(at, name)| identifier(name, at)).collect();
    let mut head = format!("// The model {}.\n", rules.name);
    for (own, new) in rules.variables.iter().zip(&names).filter(|(own, new)| own != new) {
        head += &format!("// {new} stands for {own}.\n");
    }
    names.extend(names.is_empty().then(|| "state".to_owned()));
    let mut starts: Vec<(Vec<f64>, f64)> = Vec::new();
    for (key, probability) in initial(rules, &packing, context, frame)? {
        let mut values = vec![0.0; names.len()];
        packing.unpack(key, &mut values);
        match starts.last_mut().filter(|(last, _)| *last == values) {
            Some((_, sum)) => *sum += probability,
            None => starts.push((values, probability)),
        }
    }
    let mut body = String::from("module chain_\n");
    for (variable, name) in names.iter().enumerate() {
        let ([low, high], _) = packing.field(variable);
        let start = if let [(only, _)] = &starts[..] { format!(" init {}", only[variable]) } else { String::new() };
        body += &format!("  {name} : [{low}..{high}]{start};\n");
    }
    let unfit = || refuse("it has a measure that depends on the state, or too many transitions".to_owned());
    let (kernel, mut writer) =
        (Kernel::new(rules, &packing, context, frame, None).ok_or_else(unfit)?, Writer::new(&names));
    body += &commands(&kernel, rules.is_discrete, &names, &mut writer).map_err(&refuse)?;
    body += "endmodule\n\n";
    if starts.len() > 1 {
        body += &initial_states(&starts, &names);
    }
    body += &structures(labels, names.len(), &mut writer, context, frame)?;
    let formulas: String = writer.formulas.iter().map(|formula| format!("{formula}\n")).collect();
    let warning = "the PRISM language has no initial distribution, so the initial probabilities stand in comments only";
    let kind = if rules.is_discrete { "dtmc" } else { "ctmc" };
    Ok((format!("{head}{kind}\n\n{formulas}{}\n", body.trim_end()), (starts.len() > 1).then_some(warning)))
}

/// In discrete time there is one command, since PRISM would choose at random among several.
fn commands(
    kernel: &Kernel,
    is_discrete: bool,
    names: &[String],
    writer: &mut Writer,
) -> std::result::Result<String, String> {
    let (tape, mut lines) = (&kernel.tape, Vec::new());
    for arrow in kernel.arrows.iter().filter(|arrow| tape.as_constant(arrow.rate) != Some(0.0)) {
        let mut set = Vec::new();
        for (variable, value) in &arrow.set {
            set.push(format!("({}'={})", names[*variable], writer.write(tape, *value)?.whole().text()));
        }
        let (all, mut guard) =
            (|parts: &[String]| if parts.is_empty() { "true".to_owned() } else { parts.join(" & ") }, Vec::new());
        lines.push(if is_discrete {
            format!("{} : {}", writer.write(tape, arrow.rate)?.number().operand(), all(&set))
        } else {
            let rate = writer.guarded(tape, arrow.rate, &mut guard)?.operand();
            format!("  [] {} -> {rate} : {};\n", all(&guard), all(&set))
        });
    }
    Ok(if is_discrete { format!("  [] true ->\n      {};\n", lines.join("\n    + ")) } else { lines.concat() })
}

fn initial_states(starts: &[(Vec<f64>, f64)], names: &[String]) -> String {
    let line = |(index, (values, probability)): (usize, &(Vec<f64>, f64))| {
        let pairs: Vec<String> = names.iter().zip(values).map(|(name, value)| format!("{name}={value}")).collect();
        let or = if index == 0 { ' ' } else { '|' };
        format!("  {or} ({}) // with probability {}\n", pairs.join(" & "), number::exact(*probability))
    };
    format!("init\n{}endinit\n\n", starts.iter().enumerate().map(line).collect::<String>())
}

/// A condition becomes a label, and a number a reward structure.
fn structures(
    labels: &[Label],
    variables: usize,
    writer: &mut Writer,
    context: &mut impl Context,
    frame: &[f64],
) -> Result<String> {
    let mut text = String::new();
    for (index, Label { name, code }) in labels.iter().enumerate() {
        let (mut lowering, refuse) = (Lowering::new(context, frame, 0..variables), refusal(&code.place));
        let Some(node) = lowering.number(code) else {
            text += &format!("// {name} is no condition or number that this language can state.\n");
            continue;
        };
        writer.forget();
        let phrase = writer.write(&lowering.tape, node).map_err(refuse)?;
        let is_truth = phrase.kind == Type::Bool || matches!(phrase.text(), "0" | "1");
        let (kind, own) = expr::unquoted(name).unwrap_or((if is_truth { "label" } else { "reward" }, name));
        let new = identifier(own, index);
        text += &match kind {
            "label" => format!("label \"{new}\" = {};", phrase.truth().text()),
            _ => format!("rewards \"{new}\" true : {}; endrewards", phrase.number().operand()),
        };
        text += &if new == own { "\n".to_owned() } else { format!(" // {own}\n") };
    }
    Ok(text)
}
