//! Compiles the calls of a fit.
//!
//! The estimates of a fit are one hidden parameter, a list, which every call reads. A standard error or a limit sets
//! that parameter to the values that it tries, so all that reads the fit follows them.

use relitab_base::{Place, Result, Text};

use super::{Compiler, NameScope};
use crate::code::{Calculation, Code, Op, Target};
use crate::syntax::{Ast, Fit, FitQuestion, Operation, Sample, SampleSource, Syntax};
use crate::value_functions::LENGTH;

/// The names of the number of a row, of the estimates, and of a list of times. No user can write them.
const ROW: &str = "#row";
const ESTIMATES: &str = "#estimates";
const TIMES: &str = "#times";

/// The end of a column's name that asks for its cells with `inf` for the empty ones. No user can write it.
pub const OR_INFINITY: &str = " #or inf";

/// The parts of the `Calculation` of a fit.
pub struct FitCodes<'c> {
    /// The parameter that holds the list of all variables.
    pub list: Target,
    /// The parameter that each variable sets; none for a bare family.
    pub parameters: &'c [(String, Target)],
    /// The slot for the number of a row.
    pub row: usize,
    /// The ends of each variable's range.
    pub ranges: Vec<&'c [Code]>,
    /// The list of the estimates; `None` if that is what is asked.
    pub estimates: Option<&'c Code>,
    /// The level of a limit, or the value of a shortfall.
    pub level: Option<&'c Code>,
    pub size: Option<&'c Code>,
    /// The number of rows, and a row's `where`, `low`, `high`, `failed`, `count` and `entry`; `None` without data.
    pub sample: Option<&'c [Code; 7]>,
    /// The law of the sample, or else the log-likelihood.
    pub model: &'c Code,
    /// The expression whose standard error or limit is asked.
    pub quantity: Option<&'c Code>,
}

impl<'c> FitCodes<'c> {
    /// The parts of a calculation whose operation is `Operation::Fit`.
    pub fn of(calculation: &'c Calculation) -> Self {
        let ([ranges, estimates, level, size, sample, body], [(_, list), parameters @ ..]) =
            (&calculation.parts[..], &calculation.variables[..])
        else {
            unreachable!("a fit has these parts")
        };
        Self {
            list: *list,
            parameters,
            row: calculation.first_slot,
            ranges: ranges.children().iter().map(Code::children).collect(),
            estimates: estimates.children().first(),
            level: level.children().first(),
            size: size.children().first(),
            sample: sample.children().try_into().ok(),
            model: &body.children()[0],
            quantity: body.children().get(1),
        }
    }
}

/// The parameters that a fit sets, and the names under which expressions see them.
struct FitVariables<'s> {
    list: (usize, Target),
    parameters: Vec<(String, Target)>,
    scopes: Vec<NameScope<'s>>,
}

impl<'s> Compiler<'_, 's> {
    /// Compiles `fit.question(…)`.
    pub(super) fn fit_call(&mut self, fit: &'s Fit, name: &Text, arguments: &[Ast], place: &Place) -> Result<Op> {
        let question = checked_question(fit, name, arguments.len())?;
        let variables = self.fit_variables(fit)?;
        let body = match question {
            FitQuestion::Value => self.with_scopes(&variables.scopes, |compiler| compiler.compile(&arguments[0]))?,
            FitQuestion::Law => self.of_the_fit(fit, &fit.model, &variables.scopes)?,
            _ => return self.fit_calculation(fit, question, variables, arguments, place),
        };
        if variables.parameters.is_empty() {
            // A fit without an estimate has no value of anything, even of what reads none of its variables.
            let at = |op: Op| Code { op, place: place.clone() };
            let has_estimates = at(Op::ValueFunction(&LENGTH, vec![at(Op::Global(variables.list.0))]));
            return Ok(Op::If(Box::new([has_estimates, body, at(Op::Constant(0.0.into()))])));
        }

        let estimates: Vec<Ast> = (0..fit.over.len()).map(|index| estimate(index, place)).collect();
        let mut parts = self.with_scopes(&variables.scopes, |compiler| compiler.each(&estimates))?;
        parts.push(body);
        Ok(self.calculation(Operation::With, variables.parameters, parts, place))
    }

    fn fit_calculation(
        &mut self,
        fit: &'s Fit,
        question: FitQuestion,
        variables: FitVariables<'s>,
        arguments: &[Ast],
        place: &Place,
    ) -> Result<Op> {
        let list = |items: Vec<Code>| Code { op: Op::List(items), place: fit.name.place.clone() };
        let mut ranges = Vec::new();
        for (_, [low, high]) in &fit.over {
            ranges.push(list(vec![self.of_the_fit(fit, low, &[])?, self.of_the_fit(fit, high, &[])?]));
        }
        let estimates = Code { op: Op::Global(variables.list.0), place: place.clone() };
        let estimates = Vec::from_iter((question != FitQuestion::Estimate).then_some(estimates));
        let level = self.each(arguments.get(1))?;
        let size = fit.size.iter().map(|size| self.of_the_fit(fit, size, &[])).collect::<Result<_>>()?;

        let row = self.slots;
        self.slots += 1;
        let (sample, mut in_the_model) = match &fit.sample {
            Some(sample) => self.sample(fit, sample, row)?,
            None => Default::default(),
        };
        if fit.covariate().is_none() {
            in_the_model.clear();
        }
        in_the_model.extend(variables.scopes.iter().cloned());
        let mut body = vec![self.of_the_fit(fit, &fit.model, &in_the_model)?];
        body.extend(self.with_scopes(&variables.scopes, |compiler| compiler.each(arguments.first()))?);
        self.slots = row;

        let targets = [(fit.estimates_name(), variables.list.1)].into_iter().chain(variables.parameters).collect();
        let parts = [ranges, estimates, level, size, sample, body].map(list).into();
        Ok(self.calculation(Operation::Fit(question, fit.family), targets, parts, place))
    }

    /// A calculation whose variables have no ranges of their own, as a global if it reads no variable from around it.
    pub(super) fn calculation(
        &mut self,
        operation: Operation,
        variables: Vec<(String, Target)>,
        parts: Vec<Code>,
        place: &Place,
    ) -> Op {
        let (first_slot, in_measure) = (self.slots, self.in_measure);
        let calculation = Calculation { operation, are_whole: Vec::new(), variables, parts, first_slot, in_measure };
        self.once_a_run(Op::Calculus(Box::new(calculation)), place)
    }

    fn fit_variables(&mut self, fit: &'s Fit) -> Result<FitVariables<'s>> {
        let list = self.new_parameter(&fit.name.reading(fit.estimates_name()))?;
        let (mut parameters, mut scopes) = (Vec::new(), vec![NameScope::Parameter(ESTIMATES.to_owned(), list.0)]);
        for (index, (name, _)) in fit.over.iter().enumerate() {
            if fit.family.is_some() {
                let item = estimate(index, &name.place);
                scopes.push(self.with_scopes(&scopes[..1], |compiler| compiler.deferred(&name.value, item)));
            } else {
                let (id, target) = self.new_parameter(name)?;
                parameters.push((name.value.clone(), target));
                scopes.push(NameScope::Parameter(name.value.clone(), id));
            }
        }
        Ok(FitVariables { list, parameters, scopes })
    }

    /// The code of a sample as `FitCodes` lists it, and the scopes in which a column's name is its cell in a row.
    fn sample(&mut self, fit: &'s Fit, sample: &'s Sample, row: usize) -> Result<(Vec<Code>, Vec<NameScope<'s>>)> {
        let place = &fit.name.place;
        let mut around = vec![NameScope::Local(ROW.to_owned(), row)];
        let (rows, columns) = match &sample.source {
            SampleSource::Table { rows, columns, .. } => (Op::Constant((*rows as f64).into()), columns.clone()),
            SampleSource::Times(times) => {
                let times = self.of_the_fit(fit, times, &[])?;
                let place = times.place.clone();
                let id = self.names.hoist(times);
                around.push(NameScope::Parameter(TIMES.to_owned(), id));
                (Op::ValueFunction(&LENGTH, vec![Code { op: Op::Global(id), place }]), vec![fit.name.reading("time")])
            }
        };
        let mut cells = |ending: &str| {
            let cell = |column: &Text| {
                let list = match &sample.source {
                    SampleSource::Table { name, .. } => {
                        Syntax::Member { owner: name.clone(), member: column.reading(column.value.clone() + ending) }
                    }
                    SampleSource::Times(_) => Syntax::Name(TIMES.to_owned()),
                };
                let item = Ast { syntax: list, place: column.place.clone() }.indexed(&[Ast::name(ROW, place)]);
                self.with_scopes(&around, |compiler| compiler.deferred(&column.value, item))
            };
            columns.iter().map(cell).collect::<Vec<_>>()
        };
        let (plain, open_ended) = (cells(""), cells(OR_INFINITY));

        let mut codes = vec![Code { op: rows, place: place.clone() }];
        for ast in [&sample.kept, &sample.low, &sample.high, &sample.failed, &sample.count, &sample.entry] {
            codes.push(self.of_the_fit(
                fit,
                ast,
                if std::ptr::eq(ast, &sample.high) { &open_ended } else { &plain },
            )?);
        }
        Ok((codes, plain))
    }

    /// Compiles an expression of a fit's entry, which sees the names of `scopes` and none from around the call.
    fn of_the_fit(&mut self, fit: &'s Fit, ast: &'s Ast, scopes: &[NameScope<'s>]) -> Result<Code> {
        Ok(Code { op: self.expand((&fit.name.value, ast), scopes.to_vec(), &ast.place)?, place: ast.place.clone() })
    }

    /// Does some work with further names in scope.
    pub(super) fn with_scopes<T>(&mut self, scopes: &[NameScope<'s>], work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scopes.len();
        self.scopes.extend_from_slice(scopes);
        let result = work(self);
        self.scopes.truncate(depth);
        result
    }
}

/// The estimate of the variable at an index.
fn estimate(index: usize, place: &Place) -> Ast {
    Ast::name(ESTIMATES, place).indexed(&[Ast::number(index as f64 + 1.0, place)])
}

/// The question of a call, if the fit can answer it with so many arguments.
fn checked_question(fit: &Fit, name: &Text, arguments: usize) -> Result<FitQuestion> {
    let (all, called) = (FitQuestion::ALL, &fit.name.value);
    let Some((question, _, usage)) = all.into_iter().find(|(_, known, _)| *known == name.value) else {
        let known: Vec<&str> = all.iter().map(|(_, known, _)| *known).filter(|known| !known.starts_with('#')).collect();
        let error = name.error(format!("a fit has no `{}`", name.value));
        return Err(error.suggest(&name.value, &known).hint(format!("it has `{}`", known.join("`, `"))));
    };
    if !question.accepts(arguments) {
        let error = name.error(format!("these are not the arguments of `{}`", name.value));
        return Err(error.hint(format!("write `{called}.{}({usage})`", name.value)));
    }
    match (question, &fit.sample, fit.covariate()) {
        (FitQuestion::Law | FitQuestion::Distance(_), None, _) => {
            Err(name.error(format!("`{called}` has a `loglik` of its own, and so no law and no sample")))
        }
        (FitQuestion::Aicc | FitQuestion::Bic, None, _) if fit.size.is_none() => Err(name
            .error(format!("`{}` needs the number of observations", name.value))
            .hint(format!("give `{called}` a `size`"))),
        (FitQuestion::Law, _, Some(column)) => {
            let error = name
                .error(format!("the law of `{called}` reads the column `{}`, so each row has its own", column.value));
            Err(error.hint(format!("write the law for one value of it inside `{called}.value(…)`")))
        }
        _ => Ok(question),
    }
}
