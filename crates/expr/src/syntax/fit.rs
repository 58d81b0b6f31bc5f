//! A fit as a spec describes it, and the questions that an expression can ask of one.

use relitab_base::Text;
use relitab_laws::{BareFamily, Distance};

use super::Ast;

/// An entry of `fits`.
#[derive(Debug, Clone)]
pub struct Fit {
    pub name: Text,
    /// The family, if the fit names one without arguments. Its arguments are then the variables, and set no parameter.
    pub family: Option<&'static BareFamily>,
    /// The name of each variable, with the ends of its range.
    pub over: Vec<(Text, [Ast; 2])>,
    /// The law of the `sample`, or the log-likelihood if there is none.
    pub model: Ast,
    pub sample: Option<Sample>,
    /// The number of observations that the criteria count, if it is given.
    pub size: Option<Ast>,
}

/// The data of a fit, and the expressions that read a row of them.
#[derive(Debug, Clone)]
pub struct Sample {
    pub source: SampleSource,
    /// The condition under `where`.
    pub kept: Ast,
    /// The ends of the interval of failure. Both are `time`, if that is given.
    pub low: Ast,
    pub high: Ast,
    pub failed: Ast,
    pub count: Ast,
    pub entry: Ast,
}

/// Where the rows of a sample come from.
#[derive(Debug, Clone)]
pub enum SampleSource {
    /// A table of data, with the names of its columns.
    Table { name: Text, rows: usize, columns: Vec<Text> },
    /// A list, which is the one column `time`.
    Times(Ast),
}

/// What a call asks of a fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FitQuestion {
    /// The list of the variables' estimates. Only the compiler asks this.
    Estimate,
    /// A list of pairs: a time, and the share that has failed by then as the data alone tell it. Only a figure asks this.
    Positions,
    /// How far the log-likelihood falls short where an expression has a given value. Only a diagnosis asks this.
    Shortfall,
    Value,
    Law,
    Error,
    Lower,
    Upper,
    LogLikelihood,
    Aic,
    Aicc,
    Bic,
    Distance(Distance),
}

impl FitQuestion {
    /// Every question, with its name and how its arguments are written.
    pub const ALL: [(Self, &str, &str); 15] = [
        (Self::Estimate, "#estimate", ""),
        (Self::Positions, "#positions", ""),
        (Self::Shortfall, "#shortfall", "e, value"),
        (Self::Value, "value", "e"),
        (Self::Law, "law", ""),
        (Self::Error, "error", "e"),
        (Self::Lower, "lower", "e, level"),
        (Self::Upper, "upper", "e, level"),
        (Self::LogLikelihood, "loglik", ""),
        (Self::Aic, "aic", ""),
        (Self::Aicc, "aicc", ""),
        (Self::Bic, "bic", ""),
        (Self::Distance(Distance::KolmogorovSmirnov), "ks", ""),
        (Self::Distance(Distance::AndersonDarling), "ad", ""),
        (Self::Distance(Distance::CramerVonMises), "cvm", ""),
    ];

    /// The two-sided level of limits for which a call gives none.
    pub const USUAL_LEVEL: f64 = 0.95;

    /// The question with a name, if there is one.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|(_, known, _)| *known == name).map(|(question, ..)| question)
    }

    /// Whether a call may have so many arguments.
    pub fn accepts(self, count: usize) -> bool {
        match self {
            Self::Value | Self::Error => count == 1,
            Self::Shortfall => count == 2,
            Self::Lower | Self::Upper => count == 1 || count == 2,
            _ => count == 0,
        }
    }
}

impl Fit {
    /// The name of the parameter that holds the list of the estimates. No user can write it.
    pub fn estimates_name(&self) -> String {
        format!("#fit {}", self.name.value)
    }

    /// The call that asks a question of the fit, by the question's name.
    pub fn call(&self, question: &str, arguments: Vec<Ast>) -> Ast {
        Ast::call_of(&self.name, question, arguments)
    }

    /// The definition of the parameter that holds the estimates.
    pub fn estimates(&self) -> Ast {
        self.call("#estimate", Vec::new())
    }

    /// Every expression that the estimates rest on.
    pub fn expressions(&self) -> impl Iterator<Item = &Ast> {
        let of_a_sample = self.sample.iter().flat_map(|Sample { source, kept, low, high, failed, count, entry }| {
            let times = if let SampleSource::Times(times) = source { Some(times) } else { None };
            [kept, low, high, failed, count, entry].into_iter().chain(times)
        });
        self.over.iter().flat_map(|(_, range)| range).chain([&self.model]).chain(of_a_sample)
    }

    /// The parameters that the fit sets or introduces.
    pub fn parameters(&self) -> impl Iterator<Item = &Text> {
        self.over.iter().map(|(name, _)| name).filter(|_| self.family.is_none())
    }

    /// The number of rows in the fit's table of data; 0 if it has none.
    pub fn rows_of_its_table(&self) -> usize {
        if let Some(Sample { source: SampleSource::Table { rows, .. }, .. }) = self.sample { rows } else { 0 }
    }

    /// A column of the data that the law reads, if it reads any.
    pub fn covariate(&self) -> Option<&Text> {
        let Some(Sample { source: SampleSource::Table { columns, .. }, .. }) = &self.sample else { return None };
        columns.iter().find(|column| self.family.is_none() && reads_freely(&self.model, &column.value))
    }
}

/// Whether an expression reads a name that it does not bring in itself.
fn reads_freely(ast: &Ast, name: &str) -> bool {
    let hidden = ast.binding().filter(|(names, _)| names.iter().any(|bound| bound.value == name));
    let is_in_sight = |child: &&Ast| hidden.as_ref().is_none_or(|(_, body)| !std::ptr::eq(*child, *body));
    ast.is_name(name) || ast.children().into_iter().filter(is_in_sight).any(|child| reads_freely(child, name))
}
