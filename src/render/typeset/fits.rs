//! The calls of a fit or an optimum, each with the entry's name as an index.

use relitab_expr::{Ast, Fit, FitQuestion, Syntax};
use relitab_laws::Distance;

use super::Typesetter;
use super::piece::{Subformula, TexPrecedence, fenced};
use crate::render::notation::{Convention, in_a_formula};

impl Typesetter<'_> {
    /// Sets a question to a fit, with its arguments.
    pub(super) fn fit_call(self, fit: &Fit, question: FitQuestion, arguments: &[Ast]) -> Subformula {
        let name = in_a_formula(&self.notation.word(&fit.name.value));
        let quantity = || fenced("[", &self.tex(&arguments[0], TexPrecedence::Or), "]");
        let limit = |sign: &str| {
            let usual = Ast::number(FitQuestion::USUAL_LEVEL, &fit.name.place);
            let level = self.small().formula(arguments.get(1).unwrap_or(&usual));
            (format!("\\mathrm{{{sign}}}_{{{name}}}^{{{level}}}{}", quantity()), Convention::Limits)
        };
        let of_the_fit = |sign: &str, convention: Convention| (format!("{sign}_{{{name}}}"), convention);

        let (tex, convention) = match question {
            FitQuestion::Estimate | FitQuestion::Positions | FitQuestion::Shortfall => {
                unreachable!("no spec can ask these")
            }
            FitQuestion::Value => (format!("{}_{{{name}}}", quantity()), Convention::Estimate),
            FitQuestion::Law => of_the_fit("\\hat{F}", Convention::Estimate),
            FitQuestion::Error => (format!("\\mathrm{{se}}_{{{name}}}{}", quantity()), Convention::StandardError),
            FitQuestion::Lower => limit("LCL"),
            FitQuestion::Upper => limit("UCL"),
            FitQuestion::LogLikelihood => of_the_fit("\\mathrm{LL}", Convention::Criteria),
            FitQuestion::Aic => of_the_fit("\\mathrm{AIC}", Convention::Criteria),
            FitQuestion::Aicc => of_the_fit("\\mathrm{AICc}", Convention::Criteria),
            FitQuestion::Bic => of_the_fit("\\mathrm{BIC}", Convention::Criteria),
            FitQuestion::Distance(Distance::KolmogorovSmirnov) => of_the_fit("\\mathrm{KS}", Convention::Distances),
            FitQuestion::Distance(Distance::AndersonDarling) => of_the_fit("\\mathrm{AD}", Convention::Distances),
            FitQuestion::Distance(Distance::CramerVonMises) => of_the_fit("\\mathrm{CvM}", Convention::Distances),
        };
        self.note(convention);
        Subformula::new(tex, TexPrecedence::Raised)
    }

    /// Sets an expression at the best design of an optimum.
    pub(super) fn at_an_optimum(self, optimum: &str, quantity: &Ast) -> Subformula {
        self.note(Convention::Optimum);
        let (name, quantity) = (in_a_formula(&self.notation.word(optimum)), self.tex(quantity, TexPrecedence::Or));
        Subformula::new(format!("{}^{{*}}_{{{name}}}", fenced("[", &quantity, "]")), TexPrecedence::Raised)
    }

    /// The fit and the question of an expression that is a valid call of a fit.
    pub(super) fn as_a_fit_call(&self, ast: &Ast) -> Option<(&Fit, FitQuestion)> {
        let Syntax::Measure { model, measure, arguments } = &ast.syntax else { return None };
        let question = FitQuestion::named(&measure.value).filter(|question| question.accepts(arguments.len()));
        self.notation.spec.fits.get(&model.value).zip(question)
    }
}
