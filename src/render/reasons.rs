//! Causes and counterexamples as sentences in the reader's language.

use relitab_base::number::{self, magnitude};
use relitab_engine::Grid;
use relitab_spec::DecimalMark;

use super::notation::Notation;
use super::numeral::Numeral;
use crate::verify::{
    Counterexample, FormulaCheck, FormulaFailure, Known, LikelyCause, OtherCell, Reason, Unproved, ValueCheck, Verdict,
};

/// The two values of a counterexample get so many digits. If they need more to differ, their gap is given instead.
const DIGITS: std::ops::RangeInclusive<i32> = 4..=7;
/// The significant digits of the gap between the two values of a counterexample.
const DIGITS_OF_A_GAP: usize = 2;

impl Notation<'_> {
    /// What there is to say of a value beyond its verdict. `grid` is that of its experiment.
    pub fn about_value(self, check: &ValueCheck, grid: &Grid) -> String {
        let likely_causes: Vec<String> = check.likely_causes.iter().map(|slip| self.slip(slip, grid)).collect();
        let causes =
            (!likely_causes.is_empty()).then(|| self.words.fill("causes", &[("causes", &likely_causes.join("; "))]));
        let sentences = check.why.iter().map(|reason| self.reason(reason)).chain(self.finding(check)).chain(causes);
        sentences.collect::<Vec<_>>().join(" ")
    }

    /// What there is to say of a formula beyond its verdict: a reason, a counterexample or its largest deviation.
    pub fn about_formula(self, check: &FormulaCheck) -> Option<String> {
        let example = |side: &str, counterexample: &Option<Counterexample>| {
            Some(
                self.words.fill("counterexample", &[("failure", &self.counterexample(side, counterexample.as_ref()?))]),
            )
        };
        let of_the_print = example("printed_formula", &check.failure);
        match check.verdict {
            Verdict::Erratum => Some(format!("{} {}", check.reason.as_ref()?, of_the_print?)),
            Verdict::Mismatch => example("corrected_formula", &check.failure_of_correction)
                .or(of_the_print)
                .or(Some(self.words.get("needless_correction").to_owned())),
            Verdict::Inconclusive => Some(self.words.get("unclear_formula").to_owned()),
            _ => self.largest_deviation(check),
        }
    }

    /// The name of a measure in one run: "A at n = 2, c = 0.5".
    pub fn cell(self, measure: &str, grid: &Grid, row: usize) -> String {
        match self.settings(grid, grid.swept_axes(), row) {
            settings if settings.is_empty() => self.name(measure),
            settings => {
                self.words.fill("cell", &[("measure", &self.name(measure)), ("settings", &self.list(&settings))])
            }
        }
    }

    fn reason(self, reason: &Reason) -> String {
        let (key, print) = match reason {
            Reason::Erratum(words) => return words.clone(),
            Reason::Thousands(DecimalMark::Point) => ("reason comma_thousands", String::new()),
            Reason::Thousands(_) => ("reason point_thousands", String::new()),
            Reason::ThousandsInLabel(label) => ("reason label_thousands", label.clone()),
            Reason::Percentage => ("reason percentage", String::new()),
            Reason::ErratumForAnotherPrint(print) => ("reason another_print", print.clone()),
            Reason::Unproved(Unproved::BetterThanTheSearch) => ("reason better_optimum", String::new()),
            Reason::Unproved(Unproved::EqualOptima) => ("reason equal_optima", String::new()),
            Reason::Unproved(_) => ("reason unproved", String::new()),
            Reason::NeedlessErratum => ("needless_correction", String::new()),
            Reason::WrongCorrection(correct) => ("reason wrong_correction", self.print(correct)),
            Reason::UnconfirmedCorrection(_) => ("unconfirmed_erratum", String::new()),
        };
        self.words.fill(key, &[("print", &print)])
    }

    fn slip(self, slip: &LikelyCause, grid: &Grid) -> String {
        let cell = |other: &OtherCell| vec![self.cell(&other.measure, grid, other.row)];
        let (key, parts) = match slip {
            LikelyCause::FromItsRow => ("slip row", Vec::new()),
            LikelyCause::CutOff => ("slip cut", Vec::new()),
            LikelyCause::RoundedEarly => ("slip rounded", Vec::new()),
            LikelyCause::Complement => ("slip complement", Vec::new()),
            LikelyCause::Reciprocal => ("slip reciprocal", Vec::new()),
            LikelyCause::PowerOfTen(power) => {
                ("slip power", vec![self.number(&Numeral::short(number::power_of_ten(*power)))])
            }
            LikelyCause::SwappedDigits(digits) => ("slip digits", digits.map(String::from).into()),
            LikelyCause::SwappedWith(other) => ("slip swapped_cell", cell(other)),
            LikelyCause::ValueOf(other) => ("slip other_cell", cell(other)),
            LikelyCause::WrongParameter { wrong, right } => {
                ("slip parameter", vec![self.name(wrong), self.name(right)])
            }
            LikelyCause::Shortfall(by) => ("slip shortfall", vec![self.number(&Numeral::rounded(*by, 2))]),
            LikelyCause::SwappedParameters(names) => {
                ("slip parameters", names.iter().map(|name| self.name(name)).collect())
            }
        };
        let values: Vec<(&str, &str)> = ["first", "second"].into_iter().zip(parts.iter().map(String::as_str)).collect();
        self.words.fill(key, &values)
    }

    /// The phrase that says how and where a formula fails. `side` is the key of the formula's name.
    fn counterexample(self, side: &str, Counterexample { point, failure }: &Counterexample) -> String {
        let (key, found, expected) = match *failure {
            FormulaFailure::Differs { found, expected, gap } => self.difference(found, expected, gap),
            FormulaFailure::HasNoValue(_) => ("failure no_value", String::new(), String::new()),
            FormulaFailure::IsAnotherFunction => ("failure function", String::new(), String::new()),
        };
        let failure =
            self.words.fill(key, &[("formula", self.words.get(side)), ("found", &found), ("expected", &expected)]);
        match point.is_empty() || key == "failure function" {
            true => failure,
            false => self.words.fill("failure at", &[("point", &self.point(point)), ("failure", &failure)]),
        }
    }

    /// The key of the phrase, what the formula gives or is off by, and what the model gives.
    fn difference(self, found: Known, expected: Known, gap: f64) -> (&'static str, String, String) {
        let shown = |Known { value, digits: known }: Known, digits: i32| {
            let digits = known.clamp(1, digits as usize);
            let is_short = !value.is_finite()
                || number::round(value, digits) == number::round(value, known.clamp(1, number::SETTLED_DIGITS));
            if is_short { Numeral::exact(number::round(value, digits)) } else { Numeral::significant(value, digits) }
        };
        // The gap shows in the last two digits.
        let is_comparable = gap.is_normal() && expected.value.is_normal();
        let needed =
            if is_comparable { magnitude(expected.value) - magnitude(gap) + 2 } else { 0 }.max(*DIGITS.start());
        if DIGITS.contains(&needed) {
            let both = Numeral::alike(vec![shown(found, needed), shown(expected, needed)]);
            return ("failure differs", self.number(&both[0]), self.number(&both[1]));
        }
        let gap = self.number(&Numeral::exact(number::round(gap, DIGITS_OF_A_GAP)));
        ("failure gap", gap, self.number(&shown(expected, *DIGITS.start())))
    }
}
