//! Measures in the notation of probability, from the template that each `Measure` has.
//!
//! | Hole | Becomes |
//! | --- | --- |
//! | `Pr`, `E`, `L`, `states` | That sign, with the model as its index if there are several |
//! | `T A`, `S`, `N` | The time to enter `A`; the letters for a stay and for a count of jumps |
//! | `u` | The variable of a limit or an integral |
//! | `value x`, `factor x` | The argument `x`; the same, in brackets if it is a sum |
//! | `mean e` | The probability or the mean of `e`, at the measure's own time or else at `u` |
//! | `∫ x`, `du` | An integral, or in discrete time a sum, up to a time, to ∞, or until a condition holds |
//! | `≤ t`, `> t` | A comparison with a time that may be infinite |
//! | `holds A`, `U` | A condition; "until", within the times `t1` and `t2` |
//! | `C A` | The minimal cut sets of `A` |
//! | `at A`, `random e` | A condition at the time `t`; a number at that time, if the measure has one |
//! | `indicator A` | 1 where a condition holds at the time `u` |
//! | `importance`, `FV`, `signature` | The model as a last argument, if there are several; the key then explains the sign |
//! | `and` | That word |

use relitab_expr::{Ast, Syntax};
use relitab_measures::{Measure, Role};
use relitab_spec::{Description, Model};

use super::Typesetter;
use super::piece::{Subformula, TexPrecedence, fenced};
use super::scope::TexScope;
use crate::render::notation::{Convention, in_a_formula};

/// One use of a measure, with all that fills the holes of its template.
struct TypesetMeasure<'s> {
    setter: Typesetter<'s>,
    model: &'s Model,
    measure: &'static Measure,
    arguments: &'s [Ast],
    bound_letter: String,
}

impl Typesetter<'_> {
    /// Sets a measure of a model, by filling the holes of the measure's template.
    pub(super) fn measure(self, model: &str, name: &str, arguments: &[Ast]) -> Subformula {
        let measure = Measure::taking(name, arguments.len());
        // What no run compiles, such as a case that is never swept, may name anything.
        let Some((measure, model)) = measure.zip(self.notation.spec.models.get(model)) else {
            return self.function(name, &arguments.iter().map(|argument| (None, argument.clone())).collect::<Vec<_>>());
        };
        let call = TypesetMeasure { setter: self, model, measure, arguments, bound_letter: self.bound_letter() };

        let parts = measure.tex.split(['«', '»']).enumerate();
        let tex = parts.map(|(index, part)| if index % 2 == 0 { part.to_owned() } else { call.fill(part) });
        let precedence = if measure.tex.starts_with("\\lim") {
            self.note(Convention::Limit);
            if measure.tex.contains('/') { TexPrecedence::Open } else { TexPrecedence::Product }
        } else if measure.tex.starts_with("\\sum") {
            TexPrecedence::Open
        } else if measure.tex.starts_with("«∫") {
            if call.is_discrete() { TexPrecedence::Open } else { TexPrecedence::Product }
        } else {
            TexPrecedence::Atom
        };
        Subformula { tex: tex.collect::<String>().trim_end().to_owned(), precedence, ends_in_word: true }
    }

    /// A model's name as TeX; `None` if it goes without saying, as the only model or the subject.
    pub(super) fn model_name_if_needed(self, model: &Model) -> Option<String> {
        let (notation, name) = (self.notation, model.name.value.as_str());
        (notation.spec.models.len() > 1 && self.subject != Some(name)).then(|| in_a_formula(&notation.word(name)))
    }
}

impl TypesetMeasure<'_> {
    fn fill(&self, hole: &str) -> String {
        let setter = self.setter.small();
        match hole.split_once(' ').unwrap_or((hole, "")) {
            ("Pr", _) => self.of_the_model("\\Pr", Convention::Probability),
            ("E", _) => self.of_the_model("\\mathrm{E}", Convention::Mean),
            ("states", _) => self.of_the_model("\\mathcal{S}", Convention::States),
            ("L", _) => self.of_the_model("\\mathcal{L}", Convention::LawOf),
            ("random", name) => {
                let time =
                    self.measure.roles().any(|role| role == Role::Horizon).then(|| self.value("t", TexPrecedence::Sum));
                self.at(time.as_deref(), |setter| setter.set(self.argument(name).1).tex)
            }
            ("indicator", name) => {
                self.at(Some(&self.bound_letter), |setter| setter.indicator(self.argument(name).1).tex)
            }
            ("T", target) => self.passage(target),
            ("S", _) => setter.letter(Convention::Stay).to_owned(),
            ("N", _) => setter.letter(Convention::Jumps).to_owned(),
            ("C", failure) => format!(
                "{}({})",
                self.of_the_model("\\mathcal{C}", Convention::CutSets),
                self.value(failure, TexPrecedence::Sum)
            ),
            ("importance", _) => self.last_argument(Convention::Importance),
            ("FV", _) => self.last_argument(Convention::FussellVesely),
            ("signature", _) => self.last_argument(Convention::Signature),
            (hole @ ("holds" | "at"), name) => {
                let time = (hole == "at").then(|| self.value("t", TexPrecedence::Sum));
                self.at(time.as_deref(), |setter| {
                    setter.holds(self.argument(name).1, true).at_least(TexPrecedence::Not).tex
                })
            }
            ("U", _) => {
                setter.note(Convention::Until);
                let ends = ["t1", "t2"].map(|end| self.value(end, TexPrecedence::Sum));
                format!("\\;\\mathrm{{U}}^{{[{}]}}\\;", setter.notation.list(&ends))
            }
            ("u", _) => self.bound_letter.clone(),
            ("value", name) => self.value(name, TexPrecedence::Sum),
            ("factor", name) => self.value(name, TexPrecedence::Product) + "\\,",
            ("mean", name) => self.mean(name),
            ("∫", end) => self.integral(end),
            ("du", _) if self.is_discrete() => String::new(),
            ("du", _) => format!("\\,\\mathrm{{d}}{}", self.bound_letter),
            ("≤", time) if self.is_infinite(time) => "< \\infty".to_owned(),
            (">", time) if self.is_infinite(time) => "= \\infty".to_owned(),
            (sign @ ("≤" | ">"), time) => format!("{sign} {}", self.value(time, TexPrecedence::Sum)),
            (word, _) => setter.word(word),
        }
    }

    fn last_argument(&self, convention: Convention) -> String {
        self.setter.note(convention);
        self.setter.model_name_if_needed(self.model).map(|model| format!("; {model}")).unwrap_or_default()
    }

    fn is_discrete(&self) -> bool {
        match &self.model.description {
            Description::Chain(chain) => chain.is_discrete,
            Description::Structure(_) => false,
        }
    }

    fn argument(&self, name: &str) -> (Role, &Ast) {
        let index = self.measure.parameters.iter().position(|(parameter, _)| *parameter == name);
        let index = index.expect("a template names its own measure's parameters");
        (self.measure.parameters[index].1, &self.arguments[index])
    }

    fn is_infinite(&self, name: &str) -> bool {
        matches!(self.argument(name).1.syntax, Syntax::Number(f64::INFINITY))
    }

    fn of_the_model(&self, sign: &str, convention: Convention) -> String {
        self.setter.note(convention);
        let Some(model) = self.setter.model_name_if_needed(self.model) else { return sign.to_owned() };
        self.setter.note(Convention::OfModel);
        format!("{sign}_{{{model}}}")
    }

    /// Does some work on an argument that reads the state at a time.
    fn at<T>(&self, time: Option<&str>, work: impl FnOnce(Typesetter) -> T) -> T {
        work(self.setter.small().within(&TexScope::of_state(self.model, time, self.setter.scope)))
    }

    fn value(&self, name: &str, precedence: TexPrecedence) -> String {
        match self.argument(name) {
            (Role::Reward, reward) => self.at(Some(&self.bound_letter), |setter| setter.tex(reward, precedence)),
            (role, condition) if role.is_over_states() => self.at(None, |setter| setter.states_where(condition)),
            (_, scalar) => self.setter.small().tex(scalar, precedence),
        }
    }

    fn passage(&self, target: &str) -> String {
        format!("{}_{{{}}}", self.setter.letter(Convention::Passage), self.value(target, TexPrecedence::Sum))
    }

    fn mean(&self, name: &str) -> String {
        let own_time = self.measure.parameters.iter().find(|(_, role)| *role == Role::Time);
        let time = own_time.map_or(self.bound_letter.clone(), |(time, _)| self.value(time, TexPrecedence::Sum));
        let (_, reward) = self.argument(name);
        self.at(Some(time.as_str()).filter(|_| !self.measure.needs_parts()), |setter| {
            match setter.is_condition(reward) {
                true => self.fill("Pr") + &fenced("\\{", &setter.holds(reward, true).tex, "\\}"),
                false => self.fill("E") + &fenced("[", &setter.set(reward).tex, "]"),
            }
        })
    }

    fn integral(&self, end: &str) -> String {
        let end = match end {
            _ if end == "∞" || (self.argument(end).0 == Role::Horizon && self.is_infinite(end)) => None,
            _ if self.argument(end).0 == Role::Target => Some(self.passage(end)),
            _ => Some(self.value(end, TexPrecedence::Sum)),
        };
        if !self.is_discrete() {
            return format!("\\int_{{0}}^{{{}}}", end.as_deref().unwrap_or("\\infty"));
        }
        let last = end.map_or("\\infty".to_owned(), |end| {
            end.parse::<u32>().map_or(format!("{end} - 1"), |steps| (i64::from(steps) - 1).to_string())
        });
        format!("\\sum_{{{}=0}}^{{{last}}}", self.bound_letter)
    }
}
