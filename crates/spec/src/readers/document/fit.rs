//! Reads the key `fits`.

use indexmap::IndexMap;
use relitab_base::{Errors, Result, Text};
use relitab_expr::{Ast, Fit, Operator, Sample, SampleSource, Syntax};
use relitab_laws::BareFamily;

use crate::readers::yaml::node::{Fields, YamlNode};
use crate::types::data::DataTable;

/// The keys that describe the rows of a sample.
const OF_A_SAMPLE: [&str; 8] = ["data", "time", "failed", "low", "high", "count", "entry", "where"];

/// The keys that have a default, each with the names of columns that are usually meant for it, and that default.
const NEAR_NAMES: [(&str, &[&str], u8); 2] = [
    ("failed", &["failure", "status", "event", "censored", "censor", "suspended"], 1),
    ("count", &["counts", "quantity", "qty"], 1),
];

/// Reads an entry of `fits`, whose `data` may name one of the `tables`.
pub(super) fn read(name: &Text, node: &YamlNode, tables: &IndexMap<String, DataTable>) -> Result<Fit> {
    relitab_expr::check_name(name)?;
    let fields = node.fields("a fit", &[&["law", "loglik", "over", "size"], &OF_A_SAMPLE[..]].concat())?;
    let (key, model) = fields.one_of(&["law", "loglik"])?;
    let (model, size) = (model.expression()?, fields.optional("size", YamlNode::expression)?);
    if key.value == "loglik" {
        for key in OF_A_SAMPLE {
            fields.forbid(key, "belongs to a fit of a `law`; a `loglik` reads its data itself")?;
        }
        return Ok(Fit { name: name.clone(), family: None, over: variables(&fields)?, model, sample: None, size });
    }

    let sample = sample(&fields, tables)?;
    let family = BareFamily::all().find(|family| model.is_name(family.name));
    let (over, model) = match (family, &model.syntax) {
        (Some(family), _) => {
            fields.forbid("over", "needs a law with arguments, such as `weibull(shape = b, scale = a)`")?;
            written_out(family, &model)
        }
        (None, Syntax::Name(written)) if fields.get("over").is_none() => {
            let names: Vec<&str> = BareFamily::all().map(|family| family.name).collect();
            let error = model.place.error(format!("`{written}` is no family that can be fitted by its name alone"));
            let hint = format!(
                "those are `{}`; write any other law with its arguments, and list them under `over`",
                names.join("`, `")
            );
            return Err(error.suggest(written, names).hint(hint));
        }
        (None, _) => (variables(&fields)?, model),
    };
    let fit = Fit { name: name.clone(), family, over, model, sample: Some(sample), size };
    check_names_differ(&fit)?;
    Ok(fit)
}

/// The variables of a bare family, and its law with those as its arguments.
fn written_out(family: &BareFamily, name: &Ast) -> (Vec<(Text, [Ast; 2])>, Ast) {
    let place = &name.place;
    let variable = |(name, range): &(&str, [f64; 2])| {
        (Text { value: (*name).to_owned(), place: place.clone() }, range.map(|end| Ast::number(end, place)))
    };
    let arguments = family.arguments.iter().map(|(name, _)| (*name, Ast::name(name, place)));
    (family.arguments.iter().map(variable).collect(), Ast::law(family.name, arguments, place))
}

/// Reads the key `over`.
fn variables(fields: &Fields) -> Result<Vec<(Text, [Ast; 2])>> {
    let hint = "list what is to be estimated, each with its range, as in `over: {b: 0..inf, k: -inf..inf}`";
    let over = fields.need("over").map_err(|error| error.hint(hint))?;
    let variable = |(name, node): (&Text, &YamlNode)| {
        relitab_expr::check_name(name)?;
        let range =
            node.text().and_then(|range| relitab_expr::parse_range(&range)).map_err(|error| error.hint(hint))?;
        Ok((name.clone(), range.into()))
    };
    let variables: Vec<_> = Errors::all(over.entries().map_err(|error| error.hint(hint))?.into_iter().map(variable))?;
    if variables.is_empty() { Err(over.place.error("`over` is empty").hint(hint)) } else { Ok(variables) }
}

/// Reads `data` and the expressions over its rows. Each of those defaults to the column of its name.
fn sample(fields: &Fields, tables: &IndexMap<String, DataTable>) -> Result<Sample> {
    let data = fields.need("data")?.expression()?;
    let (place, table) = (data.place.clone(), tables.values().find(|table| data.is_name(&table.name.value)));
    let columns: Vec<Text> = match table {
        Some(table) => table.columns.iter().map(|column| column.name.clone()).collect(),
        None => vec![Text { value: "time".to_owned(), place: place.clone() }],
    };
    let column = |key: &str| {
        columns
            .iter()
            .filter(|column| column.value.eq_ignore_ascii_case(key))
            .min_by_key(|column| column.value != key)
            .map(|column| Ast::name(&column.value, &column.place))
    };
    let given = |key: &str| Result::Ok(fields.optional(key, YamlNode::expression)?.or_else(|| column(key)));
    let or = |key: &str, usual: f64| Result::Ok(given(key)?.unwrap_or_else(|| Ast::number(usual, &place)));

    // A key says more of what is meant than a column does.
    let has_a_key = |keys: [&str; 2]| keys.iter().any(|key| fields.get(key).is_some());
    let has_intervals = has_a_key(["low", "high"]) || (!has_a_key(["time", "failed"]) && column("time").is_none());
    let missing = |key: &str| {
        let error = place.error(format!("this fit needs `{key}`, and its data have no column of that name"));
        error.hint("give `time`, or else `low` and `high`, as in `time: hours`")
    };
    let (low, high, failed) = if has_intervals && (given("low")?.is_some() || given("high")?.is_some()) {
        for key in ["time", "failed"] {
            fields
                .forbid(key, "does not go with `low` and `high`, where a unit that still works has an empty `high`")?;
        }
        (
            given("low")?.ok_or_else(|| missing("low"))?,
            given("high")?.ok_or_else(|| missing("high"))?,
            Ast::number(1.0, &place),
        )
    } else {
        let time = given("time")?.ok_or_else(|| missing("time"))?;
        (time.clone(), time, or("failed", 1.0)?)
    };
    check_for_a_near_name(fields, &columns)?;
    let (count, entry) = (or("count", 1.0)?, or("entry", 0.0)?);
    let kept = fields.optional("where", YamlNode::expression)?.unwrap_or_else(|| Ast::number(1.0, &place));
    check_that_it_chooses(&kept)?;
    let source = match table {
        Some(table) => SampleSource::Table { name: table.name.clone(), rows: table.rows, columns },
        None => SampleSource::Times(data),
    };
    Ok(Sample { source, kept, low, high, failed, count, entry })
}

/// Fails if a key takes its default though a column seems meant for it, since the fit would then be silently wrong.
fn check_for_a_near_name(fields: &Fields, columns: &[Text]) -> Result<()> {
    let has =
        |key: &str| fields.get(key).is_some() || columns.iter().any(|column| column.value.eq_ignore_ascii_case(key));
    for (key, names, usual) in
        NEAR_NAMES.into_iter().filter(|(key, ..)| !has(key) && (*key != "failed" || !has("high")))
    {
        if let Some(column) = columns.iter().find(|column| names.contains(&column.value.to_lowercase().as_str())) {
            let error =
                fields.place.error(format!("this fit has no `{key}`, but its data have the column `{}`", column.value));
            return Err(error.hint(format!(
                "give `{key}` as an expression of that column, or write `{key}: {usual}` if it means something else"
            )));
        }
    }
    Ok(())
}

/// Fails if a variable has the name of a column, since the law could mean either.
fn check_names_differ(fit: &Fit) -> Result<()> {
    let Some(Sample { source: SampleSource::Table { name: table, columns, .. }, .. }) = &fit.sample else {
        return Ok(());
    };
    match fit.parameters().find(|name| columns.iter().any(|column| column.value == name.value)) {
        Some(name) => Err(name
            .error(format!("`{}` is also a column of `{}`", name.value, table.value))
            .hint("rename one of them")),
        None => Ok(()),
    }
}

/// Fails on a condition such as `group == group`, in which a column hides the parameter that is meant.
fn check_that_it_chooses(condition: &Ast) -> Result<()> {
    for part in condition.parts() {
        if let Syntax::Binary(Operator::Equal, left, right) = &part.syntax
            && let Syntax::Name(name) = &left.syntax
            && right.is_name(name)
        {
            let error = part.place.error(format!("this holds for every row, since both sides are the same `{name}`"));
            return Err(error.hint("a column hides a parameter of its name, so give the parameter another"));
        }
    }
    Ok(())
}
