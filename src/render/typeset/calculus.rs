//! Sums, integrals, optima and the other forms that bring in a variable.

use relitab_expr::{Ast, Calculus, Extreme, Folding, LawFunction, Loop, Operation, Syntax, Variable};

use super::Typesetter;
use super::piece::{Subformula, TexPrecedence, fenced};
use super::scope::TexScope;
use crate::render::notation::{Convention, in_a_formula};

impl Typesetter<'_> {
    /// Sets a sum, a product, a minimum, a maximum or a list over a range of whole numbers.
    pub(super) fn fold(self, folding: Folding, over: &Loop, body: &Ast) -> Subformula {
        let [from, to] = [&over.from, &over.to].map(|end| self.small().tex(end, TexPrecedence::Sum));
        let name = self.notation.symbol(&over.name.value);
        let sign = match folding {
            Folding::Sum => format!("\\sum_{{{name}={from}}}^{{{to}}}"),
            Folding::Product => format!("\\prod_{{{name}={from}}}^{{{to}}}"),
            Folding::Least => format!("\\min_{{{}}}", self.wholes(&name, &over.from, &over.to)),
            Folding::Greatest => format!("\\max_{{{}}}", self.wholes(&name, &over.from, &over.to)),
            Folding::List => return self.sequence(&over.name.value, &self.wholes(&name, &over.from, &over.to), body),
        };
        self.after_a_sign(&sign, &over.name.value, body)
    }

    /// Sets a sum or its like over the items of a list.
    pub(super) fn fold_of_items(self, folding: Folding, name: &str, list: &Ast, body: &Ast) -> Subformula {
        let range = format!("{} \\in {}", self.notation.symbol(name), self.small().tex(list, TexPrecedence::Sum));
        let sign = match folding {
            Folding::Sum => "\\sum",
            Folding::Product => "\\prod",
            Folding::Least => "\\min",
            Folding::Greatest => "\\max",
            Folding::List => return self.sequence(name, &range, body),
        };
        self.after_a_sign(&format!("{sign}_{{{range}}}"), name, body)
    }

    /// Sets the body of a sum or its like, whose variable is `name`, after its sign.
    fn after_a_sign(self, sign: &str, name: &str, body: &Ast) -> Subformula {
        let body = self.within(&TexScope::of_loop(name, self.scope)).tex(body, TexPrecedence::Open);
        Subformula::new(format!("{sign} {body}"), TexPrecedence::Open)
    }

    /// Sets a list as a sequence, with its range as a subscript.
    fn sequence(self, name: &str, range: &str, body: &Ast) -> Subformula {
        let item = self.within(&TexScope::of_loop(name, self.scope)).tex(body, TexPrecedence::Or);
        Subformula::new(format!("{}_{{{range}}}", fenced("(", &item, ")")), TexPrecedence::Raised)
    }

    /// Sets a form that binds variables: a substitution, an integral, an expectation, an optimum, a root, a derivative,
    /// or a law that a formula gives.
    pub(super) fn calculus(self, calculus: &Calculus) -> Subformula {
        let Calculus { operation, variables, body, .. } = calculus;
        let (name, values) = (self.notation.symbol(&variables[0].name.value), &variables[0].values);
        let inside = |precedence: TexPrecedence| self.with_variables(variables, &|setter| setter.tex(body, precedence));
        let of_a_variable = |Variable { name, values, is_whole }: &Variable| {
            self.domain(&self.notation.symbol(&name.value), [&values[0], &values[1]], *is_whole)
        };
        let range = || Vec::from_iter(variables.iter().map(of_a_variable)).join(";\\ ");
        let sign_of = |extreme: Extreme| if extreme == Extreme::Least { "\\min" } else { "\\max" };

        let (tex, precedence) = match *operation {
            Operation::With => {
                self.note(Convention::With);
                (
                    format!("{}_{{{}}}", fenced("[", &inside(TexPrecedence::Or), "]"), self.each(variables, "=")),
                    TexPrecedence::Raised,
                )
            }
            Operation::Integral => {
                let [from, to] = [0, 1].map(|end| self.small().tex(&values[end], TexPrecedence::Sum));
                (
                    format!("\\int_{{{from}}}^{{{to}}} {}\\,\\mathrm{{d}}{name}", inside(TexPrecedence::Product)),
                    TexPrecedence::Product,
                )
            }
            Operation::Expectation => {
                self.note(Convention::Mean);
                let laws = self.each(variables, "\\sim");
                (
                    format!("\\mathrm{{E}}_{{{laws}}}{}", fenced("[", &inside(TexPrecedence::Or), "]")),
                    TexPrecedence::Atom,
                )
            }
            Operation::Value(extreme) => {
                (format!("{}_{{{}}} {}", sign_of(extreme), range(), inside(TexPrecedence::Open)), TexPrecedence::Open)
            }
            Operation::Place(extreme) => {
                let sign = sign_of(extreme);
                (
                    format!("\\operatorname{{arg}}{sign}_{{{}}} {}", range(), inside(TexPrecedence::Open)),
                    TexPrecedence::Open,
                )
            }
            Operation::Root => {
                let condition = match variables[0].is_whole {
                    true => self.with_variables(variables, &|setter| setter.holds(body, true).tex),
                    false => inside(TexPrecedence::Sum) + " = 0",
                };
                (format!("\\min{}", fenced("\\{", &format!("{} : {condition}", range()), "\\}")), TexPrecedence::Atom)
            }
            Operation::Derivative => (
                format!("\\frac{{\\partial}}{{\\partial {name}}} {}", inside(TexPrecedence::Open)),
                TexPrecedence::Open,
            ),
            Operation::Life | Operation::Fit(..) | Operation::Design(_) | Operation::Trials(_) => {
                unreachable!("only the compiler writes this")
            }
            Operation::Law(given) => {
                self.note(Convention::OfLaw);
                let letter = match given {
                    LawFunction::Survival => "\\bar{F}",
                    LawFunction::Distribution => "F",
                    LawFunction::Density => "f",
                    LawFunction::Hazard => "h",
                };
                let parts = [format!("{letter}({name}) = {}", inside(TexPrecedence::Or)), range()];
                let word = in_a_formula(self.notation.words.get("law formula"));
                (word + &fenced("(", &self.notation.list(&parts), ")"), TexPrecedence::Atom)
            }
        };
        Subformula { tex, precedence, ends_in_word: true }
    }

    /// Sets something in which these variables hide the names outside.
    fn with_variables(self, variables: &[Variable], set: &dyn Fn(Typesetter) -> String) -> String {
        match variables {
            [] => set(self),
            [first, rest @ ..] => {
                self.within(&TexScope::of_loop(&first.name.value, self.scope)).with_variables(rest, set)
            }
        }
    }

    /// Sets each variable with its value or its law, with a sign between them.
    fn each(self, variables: &[Variable], sign: &str) -> String {
        let stated = |Variable { name, values, .. }: &Variable| {
            let value = match self.notation.spec.cases.contains_key(&name.value) {
                true => in_a_formula(&self.notation.word(&values[0].as_a_case())),
                false => self.small().formula(&values[0]),
            };
            format!("{} {sign} {value}", self.notation.symbol(&name.value))
        };
        self.notation.list(&variables.iter().map(stated).collect::<Vec<_>>())
    }

    /// Sets the range of a variable, whose name is already set.
    pub fn domain(self, name: &str, [from, to]: [&Ast; 2], is_whole: bool) -> String {
        if is_whole { self.wholes(name, from, to) } else { self.interval(name, from, to) }
    }

    fn interval(self, name: &str, from: &Ast, to: &Ast) -> String {
        let [low, high] = [from, to].map(|end| self.small().tex(end, TexPrecedence::Sum));
        match (is_infinite(from), is_infinite(to)) {
            (true, true) => format!("{low} < {name} < {high}"),
            (true, false) => format!("{name} ≤ {high}"),
            (false, true) => format!("{name} ≥ {low}"),
            (false, false) => format!("{low} ≤ {name} ≤ {high}"),
        }
    }

    fn wholes(self, name: &str, from: &Ast, to: &Ast) -> String {
        let mut members = vec![self.small().tex(from, TexPrecedence::Sum), "\\dots".to_owned()];
        if !is_infinite(to) {
            members.push(self.small().tex(to, TexPrecedence::Sum));
        }
        format!("{name} = {}", self.notation.list(&members))
    }
}

fn is_infinite(end: &Ast) -> bool {
    match &end.syntax {
        Syntax::Number(value) => value.is_infinite(),
        Syntax::Negate(inner) => is_infinite(inner),
        _ => false,
    }
}
