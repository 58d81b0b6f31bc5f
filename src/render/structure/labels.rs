//! The names and numbers on a drawing of a structure.

use indexmap::IndexMap;
use relitab_arithmetic::Bounded;
use relitab_models::{EventName, Member};
use tiny_skia::Transform;

use crate::render::notation::Notation;
use crate::render::numeral::Numeral;
use crate::render::picture::{CAP_HEIGHT, Lettering, SMALL, Scene, TYPE};
use crate::render::text::{broken_into_lines, literal};

const DIGITS: usize = 3;
/// A greater probability is shown by what it lacks of 1.
const NEAR_ONE: f64 = 0.99;
/// A reliability shows two digits of what it lacks of 1, unless that takes more decimals than these.
const MAX_DECIMALS: i32 = 7;
/// A description is broken into lines of about so many letters.
const LINE_LETTERS: usize = 18;
/// A description is cut after so many lines.
const MAX_LINES: usize = 4;
/// The name of a common cause lists at most so many of the members that it fails.
const MAX_NAMED: usize = 6;
const LEADING: f32 = 1.2 * TYPE;

/// Writes the names, descriptions and probabilities of a structure's events.
#[derive(Clone, Copy)]
pub(super) struct Labels<'a> {
    pub notation: Notation<'a>,
    pub descriptions: &'a IndexMap<String, String>,
}

/// Lines of type that stand one below the other, each centred.
#[derive(Clone, Default)]
pub(super) struct Caption(pub Vec<Lettering>);

impl Labels<'_> {
    /// The name of a part or a gate as prose, with its indices as a subscript.
    pub fn member(self, member: &Member) -> String {
        if member.indices.is_empty() {
            return self.notation.name(&member.name);
        }
        let indices: Vec<String> = member.indices.iter().map(i64::to_string).collect();
        format!(
            "${{{}}}_{{{}}}$",
            self.notation.symbol(&member.name),
            indices.join(self.notation.spec.locale.separator().trim())
        )
    }

    /// The name of an event as prose: a member's failure, its failure alone, or a common cause.
    pub fn name(self, name: &EventName) -> String {
        match name {
            EventName::Whole(member) => self.member(member),
            EventName::Alone(member) => self.notation.words.fill("alone", &[("part", &self.member(member))]),
            EventName::Common(members) => {
                self.notation.words.fill("common_cause", &[("parts", &self.several(members))])
            }
        }
    }

    /// The members that a common cause fails. Those of one family share its name.
    fn several(self, members: &[Member]) -> String {
        let is_one_family = members.iter().all(|member| member.name == members[0].name && member.indices.len() == 1);
        let each = |member: &Member| if is_one_family { member.indices[0].to_string() } else { self.member(member) };
        let mut names: Vec<String> = members.iter().map(each).collect();
        if names.len() > MAX_NAMED {
            names.splice(MAX_NAMED - 1..names.len() - 1, ["…".to_owned()]);
        }
        if !is_one_family {
            return self.notation.list(&names);
        }
        format!(
            "${{{}}}_{{{}}}$",
            self.notation.symbol(&members[0].name),
            names.join(self.notation.spec.locale.separator().trim())
        )
    }

    /// A probability to three digits or, if it is above 0.99, with the digits of what it lacks of 1.
    pub fn probability(self, probability: Bounded) -> String {
        let numeral = match probability.value {
            0.0 | 1.0 if probability.low == 0.0 => Numeral::short(probability.value),
            value if value > NEAR_ONE => return self.reliability(Bounded::exact(1.0).minus(probability)),
            value if relitab_base::number::round(value, DIGITS) == value => Numeral::short(value),
            value => Numeral::significant(value, DIGITS),
        };
        self.notation.number(&numeral)
    }

    /// 1 less a small probability.
    fn reliability(self, lack: Bounded) -> String {
        let decimals = (1.0 - lack.value.log10().floor()) as i32;
        if !(0..=MAX_DECIMALS).contains(&decimals) {
            return format!("1 − {}", self.notation.number(&Numeral::significant(lack.value, DIGITS - 1)));
        }
        let rounded = Numeral::fixed(1.0 - lack.value, decimals);
        let is_short = relitab_base::number::round(lack.value, 1) == lack.value;
        self.notation.number(&if is_short { Numeral::fixed(1.0 - lack.value, decimals - 1) } else { rounded })
    }

    /// Sets prose in the spec's locale, in type of a size.
    pub fn lettering(self, text: &str, size: f32) -> Lettering {
        Lettering::new(text, size, self.notation.spec.locale)
    }

    /// The lines in an event's box: its name, what the file says of it, and a probability.
    pub fn caption(self, name: Option<&EventName>, probability: Option<Bounded>) -> Caption {
        let mut lines: Vec<Lettering> = Vec::new();
        if let Some(name) = name {
            lines.extend(wrapped(&self.name(name)).iter().map(|line| self.lettering(line, TYPE)));
            let words = if let EventName::Whole(member) = name { self.descriptions.get(&member.name) } else { None };
            lines.extend(
                words.iter().flat_map(|words| broken(words)).map(|line| self.lettering(&literal(&line), SMALL)),
            );
        }
        lines.extend(probability.map(|probability| self.lettering(&self.probability(probability), SMALL)));
        Caption(lines)
    }
}

/// A name broken into lines between its words. One with a formula in it stays whole.
fn wrapped(name: &str) -> Vec<String> {
    if name.contains('$') { vec![name.to_owned()] } else { broken(name) }
}

/// Plain text broken into lines between its words.
fn broken(text: &str) -> Vec<String> {
    let mut lines = broken_into_lines(text.split_whitespace(), |line| line.chars().count() <= LINE_LETTERS);
    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        lines[MAX_LINES - 1] += "…";
    }
    lines
}

impl Caption {
    /// The width of the widest line, in pixels.
    pub fn width(&self) -> f32 {
        self.0.iter().map(|line| line.width).fold(0.0, f32::max)
    }

    /// The height of all the lines, in pixels.
    pub fn height(&self) -> f32 {
        self.0.len() as f32 * LEADING
    }

    /// Draws the lines centred on a point.
    pub fn draw(&self, scene: &mut Scene, (x, y): (f32, f32)) {
        for (index, line) in self.0.iter().enumerate() {
            let middle = y - self.height() / 2.0 + (index as f32 + 0.5) * LEADING;
            scene.label(
                line.clone(),
                Transform::from_translate(x - line.width / 2.0, middle + TYPE * CAP_HEIGHT / 2.0 - 2.0),
            );
        }
    }
}
