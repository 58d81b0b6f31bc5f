//! A model as one PRISM module, with this point's parameters as numbers and its loops written out.

use relitab_base::{Error, Place, Result, number};
use relitab_expr::{Doubles, Interpreter, OutputReading, Recording};
use relitab_spec::START_COMMENT;

use super::expression::{PrismValueType, PrismWriter};
use crate::chain::explore::initial::initial;
use crate::chain::explore::kernel::{KernelBranch, TransitionKernel, record_value};
use crate::chain::explore::packing::Packing;
use crate::chain::rules::ChainRules;
use crate::interface::StateLabel;

/// The values of the variables, and their probability.
type InitialValuation = (Vec<i64>, f64);

/// The words that PRISM or Storm would not take as a name.
const KEYWORDS: &str = "A C E F G I P Pmax Pmin R Rmax Rmin S U W X atLeastOneOf atMostOneOf bool ceil clock const ctmc \
    ctmdp deadlock double dtmc endinit endinvariant endmodule endobservables endplayer endrewards endsystem exactlyOneOf \
    filter floor formula func global init int invariant label log ma max mdp min mod module nondeterministic observable \
    observables of player pomdp popta pow prob probabilistic pta rate rewards round smg stochastic system \
    maxmax maxmin minmax minmin Pmaxmax Pmaxmin Pminmax Pminmin Rmaxmax Rmaxmin Rminmax Rminmin";

/// A name that PRISM accepts for a user's name. Generated names end in `_`, so a user's name that does is replaced too.
fn identifier(name: &str, index: usize) -> String {
    // The member `x[1][2]` becomes `x_1_2_`, unless another family's members could get that name.
    if let Some((family, indices)) = name.split_once('[')
        && family.bytes().all(|byte| byte.is_ascii_alphanumeric())
    {
        return format!("{family}_{}_", indices.replace("][", "_").replace(']', "").replace('-', "m"));
    }
    let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !name.ends_with('_');
    match is_plain {
        true if KEYWORDS.split(' ').any(|keyword| keyword == name) => format!("{name}__"),
        true => name.to_owned(),
        false => format!("name{}_", index + 1),
    }
}

fn refusal(place: &Place) -> impl Fn(String) -> Error {
    move |reason| {
        place.error(format!("this cannot be exported: {reason}")).hint("`--format mtx` writes any Markov model")
    }
}

/// Writes the model as one PRISM module, with a warning if its initial probabilities cannot be stated.
pub(super) fn write(
    rules: &ChainRules,
    labels: &[StateLabel],
    run: &mut Interpreter<Doubles>,
) -> Result<(String, Option<&'static str>)> {
    if let Some(immediate) = rules.transitions.iter().find(|transition| transition.priority.is_some()) {
        return Err(refusal(&immediate.timing.place)("the PRISM language has no immediate transitions".to_owned()));
    }
    let packing = Packing::new(rules, &[], run)?;
    let starts = starts(rules, &packing, run)?;
    let fields = if rules.variables.is_empty() { 0 } else { packing.ranges().len() };
    let written: Vec<String> = (0..fields).map(|field| packing.name(field, rules)).collect();
    let mut names: Vec<String> = written.iter().enumerate().map(|(at, name)| identifier(name, at)).collect();
    let mut head = format!("// The model {}.\n", rules.name);
    for (old, new) in written.iter().zip(&names).filter(|(old, new)| old != new) {
        head += &format!("// {new} stands for {old}.\n");
    }
    names.extend(names.is_empty().then(|| "state".to_owned()));

    let mut body = String::from("module chain_\n");
    for (variable, (name, [low, high])) in names.iter().zip(packing.ranges()).enumerate() {
        let start = if let [(only, _)] = &starts[..] { format!(" init {}", only[variable]) } else { String::new() };
        body += &format!("  {name} : [{low}..{high}]{start};\n");
    }

    let refuse = refusal(&rules.place);
    let unfit = |_| refuse("it has a measure that depends on the state, or too many transitions".to_owned());
    let kernel = TransitionKernel::new(rules, &packing, None, run).map_err(unfit)?;
    let mut writer = PrismWriter::new(&names);
    body += &commands(&kernel, rules, &names, &mut writer).map_err(&refuse)?;
    body += "endmodule\n\n";
    let has_probabilities = rules.initial_condition.is_none();
    if starts.len() > 1 {
        body += &initial_states(&starts, &names, has_probabilities);
    }
    for (index, label) in labels.iter().enumerate() {
        body += &label_or_reward(label, index, &packing, &mut writer, run)?;
    }

    let formulas: String = writer.formulas.iter().map(|formula| format!("{formula}\n")).collect();
    let warning = "the PRISM language has no initial distribution, so the initial probabilities stand in comments only";
    let model_type = if rules.is_discrete { "dtmc" } else { "ctmc" };
    Ok((
        format!("{head}{model_type}\n\n{formulas}{}\n", body.trim_end()),
        (starts.len() > 1 && has_probabilities).then_some(warning),
    ))
}

fn starts(rules: &ChainRules, packing: &Packing, run: &mut Interpreter<Doubles>) -> Result<Vec<InitialValuation>> {
    let mut starts: Vec<InitialValuation> = Vec::new();
    for (key, probability) in initial(rules, packing, run)? {
        let values: Vec<i64> = packing.variables(&key).collect();
        match starts.last_mut().filter(|(last, _)| *last == values) {
            Some((_, sum)) => *sum += probability.value,
            None => starts.push((values, probability.value)),
        }
    }
    Ok(starts)
}

/// Some text, or the reason why it cannot be written.
type TextOrReason = std::result::Result<String, String>;

fn conjunction(parts: &[String]) -> String {
    if parts.is_empty() { "true".to_owned() } else { parts.join(" & ") }
}

/// The commands of the module. In discrete time there is only one, since PRISM would choose at random among several.
fn commands(kernel: &TransitionKernel, rules: &ChainRules, names: &[String], writer: &mut PrismWriter) -> TextOrReason {
    let (tape, mut lines) = (&kernel.tape, Vec::new());
    for branch in &kernel.branches {
        let mut set = Vec::new();
        for (variable, value) in &branch.set {
            set.push(format!("({}'={})", names[*variable], writer.write(tape, *value)?.whole().text()));
        }
        lines.push(if rules.is_discrete {
            format!("{} : {}", writer.write(tape, branch.rate)?.number().operand(), conjunction(&set))
        } else {
            let guard = guard(branch, kernel, writer)?;
            format!(
                "  [] {guard} -> {} : {};\n",
                writer.write(tape, branch.weight)?.number().operand(),
                conjunction(&set)
            )
        });
    }
    Ok(if rules.is_discrete { format!("  [] true ->\n      {};\n", lines.join("\n    + ")) } else { lines.concat() })
}

fn guard(branch: &KernelBranch, kernel: &TransitionKernel, writer: &mut PrismWriter) -> TextOrReason {
    let mut conditions = Vec::new();
    for condition in &branch.conditions {
        let condition = writer.write(&kernel.tape, *condition)?.truth().operand();
        if !conditions.contains(&condition) {
            conditions.push(condition);
        }
    }
    Ok(conjunction(&conditions))
}

fn initial_states(starts: &[InitialValuation], names: &[String], has_probabilities: bool) -> String {
    let line = |(index, (values, probability)): (usize, &InitialValuation)| {
        let pairs: Vec<String> = names.iter().zip(values).map(|(name, value)| format!("{name}={value}")).collect();
        let or = if index == 0 { ' ' } else { '|' };
        let comment = has_probabilities.then(|| format!(" {START_COMMENT} {}", number::exact(*probability)));
        format!("  {or} ({}){}\n", pairs.join(" & "), comment.unwrap_or_default())
    };
    format!("init\n{}endinit\n\n", starts.iter().enumerate().map(line).collect::<String>())
}

/// Writes a condition as a label, and a number as a reward structure.
fn label_or_reward(
    label: &StateLabel,
    index: usize,
    packing: &Packing,
    writer: &mut PrismWriter,
    run: &mut Interpreter<Doubles>,
) -> Result<String> {
    let (StateLabel { name, code }, recording) = (label, Recording::default());
    let node = record_value(&recording, code, 0, packing, run).map(|value| recording.node(value));
    let Ok((node, tape)) = node.and_then(|node| Ok((node, recording.finish([node], OutputReading::SingleLanes)?)))
    else {
        return Ok(format!("// {name} is no condition or number that this language can state.\n"));
    };
    writer.forget();
    let expression = writer.write(&tape, node).map_err(refusal(&code.place))?;

    let is_truth = expression.value_type == PrismValueType::Bool || matches!(expression.text(), "0" | "1");
    let (keyword, old) = relitab_expr::unquoted(name).unwrap_or((if is_truth { "label" } else { "reward" }, name));
    let new = identifier(old, index);
    let text = match keyword {
        "label" => format!("label \"{new}\" = {};", expression.truth().text()),
        _ => format!("rewards \"{new}\" true : {}; endrewards", expression.number().operand()),
    };
    Ok(if new == old { format!("{text}\n") } else { format!("{text} // {old}\n") })
}
