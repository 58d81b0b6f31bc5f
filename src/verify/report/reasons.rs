//! Why a printed value has its verdict. `Display` words it for the terminal and the JSON, and an appendix has its own
//! words.

use std::fmt;

use relitab_base::number;
use relitab_spec::{DecimalMark, Printed};

/// A slip that would give a wrong print.
#[derive(Debug, Clone)]
pub(crate) enum LikelyCause {
    FromItsRow,
    CutOff,
    RoundedEarly,
    Complement,
    Reciprocal,
    /// The print is the value times this power of ten.
    PowerOfTen(i32),
    SwappedDigits([char; 2]),
    SwappedWith(OtherCell),
    ValueOf(OtherCell),
    WrongParameter {
        wrong: String,
        right: String,
    },
    SwappedParameters([String; 2]),
    /// The print is no estimate of maximum likelihood, and the log-likelihood with it is lower by at least this.
    Shortfall(f64),
}

/// Another cell of the same block, whose value a wrong print has.
#[derive(Debug, Clone)]
pub(crate) struct OtherCell {
    pub measure: String,
    pub row: usize,
    /// The values of the axes in its run, as in `variant = 2, c = 0.5`.
    pub run: String,
}

/// What stands beside a verdict.
#[derive(Debug, Clone)]
pub(crate) enum Reason {
    /// The reason that the spec gives for an erratum, in its own words.
    Erratum(String),
    /// The print matches with this decimal mark, so the other groups its thousands.
    Thousands(DecimalMark),
    /// This label of the cell may have its thousands grouped.
    ThousandsInLabel(String),
    Percentage,
    ErratumForAnotherPrint(String),
    NeedlessErratum,
    WrongCorrection(Printed),
    UnconfirmedCorrection(Printed),
    Unproved(Unproved),
}

/// Why a value that is far from a print does not refute it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Unproved {
    NoSecondValue,
    SecondValueDiffers,
    BetterThanTheSearch,
    EqualOptima,
}

impl Reason {
    /// Whether the print would match if the spec had it read in another way.
    pub fn is_misreading(&self) -> bool {
        matches!(self, Self::Thousands(_) | Self::ThousandsInLabel(_) | Self::Percentage)
    }
}

impl fmt::Display for LikelyCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FromItsRow => write!(f, "it was worked out from the row's other cells, as they are rounded"),
            Self::CutOff => write!(f, "the digits were cut off, not rounded"),
            Self::RoundedEarly => write!(f, "it was rounded to fewer digits, and filled up with zeros"),
            Self::Complement => write!(f, "it is the complement, 1 minus the value"),
            Self::Reciprocal => write!(f, "it is the reciprocal of the value"),
            Self::PowerOfTen(power) => write!(f, "a power of ten is wrong: it is 1e{power} times the value"),
            Self::SwappedDigits([first, second]) => write!(f, "the digits {first} and {second} are swapped"),
            Self::SwappedWith(cell) => write!(f, "it is swapped with the cell {cell}"),
            Self::ValueOf(cell) => write!(f, "it is the value of the cell {cell}"),
            Self::WrongParameter { wrong, right } => write!(f, "{wrong} was used for {right}"),
            Self::SwappedParameters([first, second]) => write!(f, "{first} and {second} were swapped"),
            Self::Shortfall(by) => write!(
                f,
                "its search stopped early or took another method: with this value, the log-likelihood is at least {} below its maximum",
                number::brief(*by, 2)
            ),
        }
    }
}

impl fmt::Display for OtherCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} {}", self.measure, self.run).trim_end())
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Erratum(words) => f.write_str(words),
            Self::Thousands(mark) => {
                let (sign, key) = if *mark == DecimalMark::Point { ("comma", "point") } else { ("point", "comma") };
                write!(f, "it matches if its {sign} groups thousands; add `decimal: {key}` to its block")
            }
            Self::ThousandsInLabel(label) => {
                write!(
                    f,
                    "its label {label} is read as a decimal; if commas group thousands, add `decimal: point` to its block"
                )
            }
            Self::Percentage => {
                write!(f, "it matches as the percentage that its heading makes it; give it `scale: 1%`")
            }
            Self::ErratumForAnotherPrint(print) => write!(f, "its erratum is for the print {print}"),
            Self::Unproved(Unproved::NoSecondValue) => {
                write!(f, "the value is an estimate, and a second computation fails")
            }
            Self::Unproved(Unproved::SecondValueDiffers) => {
                write!(f, "the value is an estimate, and a second computation does not bear it out")
            }
            Self::Unproved(Unproved::BetterThanTheSearch) => {
                write!(f, "the print is better than the optimum that was found, and no proof covers the search")
            }
            Self::Unproved(Unproved::EqualOptima) => {
                write!(f, "several designs are equally good, and the print may belong to another of them")
            }
            Self::NeedlessErratum => write!(f, "the value matches, so its erratum must go"),
            Self::WrongCorrection(correct) => {
                write!(f, "its erratum gives {} as correct, and that does not match either", correct.text)
            }
            Self::UnconfirmedCorrection(correct) => {
                write!(f, "the print is wrong, but its erratum's {} cannot be confirmed", correct.text)
            }
        }
    }
}
