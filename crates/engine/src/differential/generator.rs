//! Random expressions and models, rich in what rounding or a shortcut would get wrong.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab_expr::{Arguments, Function};

/// Few of these are exact in binary, and many of their sums and products are whole.
const NUMBERS: [&str; 14] =
    ["0", "1", "2", "3", "10", "1000", "0.1", "0.2", "0.3", "0.7", "0.07", "1.5", "1e-12", "(-2)"];
/// Each is a whole number or a half, and is not in doubles.
const TIES: [&str; 7] = [
    "(1 - 0.7 - 0.3)",
    "(1 - 0.9 - 0.1)",
    "(0.07 * 100)",
    "(0.3 / 0.1)",
    "(1.1 * 10 - 10)",
    "(0.35 / 0.1)",
    "(1 - c - r)",
];
const OPERATORS: [&str; 14] = ["+", "-", "-", "*", "*", "/", "<", "<=", ">", ">=", "==", "!=", "and", "or"];
const LAWS: [&str; 6] = [
    "exponential(rate = 1 + x)",
    "exponential(mean = 0.3)",
    "erlang(shape = 0.3 / 0.1, mean = 1 + x)",
    "erlang(shape = 1e12, mean = 1)",
    "gamma(shape = 2, scale = 0.1)",
    "deterministic(value = x)",
];
/// The shares `c` and `r`. What they leave over is 0, tiny or plenty.
const SHARES: [&str; 5] = ["c: 0.7, r: 0.3", "c: 0.9, r: 0.1", "c: 0.55, r: 0.45", "c: 0.6, r: 0.2", "c: 0.2, r: 0.3"];
const RATES: [&str; 9] = [
    "x",
    "x",
    "0.3",
    "2 * x * (a + 1)",
    "c * x",
    "(1 - c - r) * x",
    "0",
    "max(0, 0.3 - 0.1 * a)",
    "if(b == 1, x, 0.5)",
];
const CONDITIONS: [&str; 8] = [
    "a == 3",
    "a > b",
    "a + b >= 3",
    "0.1 * a >= 0.3",
    "a >= 0.03 * 100",
    "mod(0.1 * a, 0.2) == 0",
    "floor(0.7 * b + 0.3) == 1",
    "b == 2 and a < 2",
];
const REWARDS: [&str; 5] = ["a", "a * b + 1", "x * (b == 0)", "[0.1, 2, 0][b + 1]", "(1 - c - r) * a"];

/// Which measures to draw.
#[derive(Clone, Copy)]
pub enum Horizon {
    LongRun,
    Finite,
    /// Finite, and long after most chains have forgotten their start.
    Far,
    Any,
}

pub struct Generator(Pcg64Mcg);

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.0.random_range(0..end)
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// Over `x`, `c`, `r` and some more names.
    pub fn expression(&mut self, depth: usize, names: &[&str]) -> String {
        if depth == 0 {
            return match self.below(5) {
                0 | 1 => self.pick(&NUMBERS),
                2 => self.pick(&TIES),
                _ => self.pick(&[&["x"], names].concat()),
            }
            .to_owned();
        }
        let [first, second, third] = [(); 3].map(|()| {
            let below = self.below(depth);
            self.expression(below, names)
        });
        match self.below(16) {
            0..=5 => format!("({first} {} {second})", self.pick(&OPERATORS)),
            6 => format!("({first}^{})", self.pick(&["2", "3", "(-1)", "0.5", "(0.3 / 0.1)"])),
            7 => format!("({} {first})", self.pick(&["-", "not"])),
            8 => format!("if({first}, {second}, {third})"),
            9 => format!("[{first}, {second}, 0.1][1 + ({third} > 0.3)]"),
            10 => {
                let term = self.expression(depth - 1, &[names, &["i"]].concat());
                format!("{}(i in 1..0.3 / 0.1, {term})", self.pick(&["sum", "prod"]))
            }

            _ => self.function([first, second]),
        }
    }

    /// An expression, often of a form in which nearly all digits cancel.
    pub fn cancelling(&mut self) -> String {
        let [first, second] = [(); 2].map(|()| self.expression(2, &[]));
        let small = format!("({first} * {})", self.pick(&["1e-5", "3e-11", "7e-18", "1e-40"]));
        let moved = self.function([format!("({second} + {small})"), "2".to_owned()]);
        match self.below(10) {
            0 => format!("1 - exp(-{small})"),
            1 => format!("1 - (1 - {small})^{}", self.pick(&["56", "56.15", "1e9", "(-3)"])),
            2 => format!("({second} + {small}) - {second}"),
            3 => format!("ln(1 + {small}) - {small}"),
            4 => format!("1 - {}", self.function([small, second])),
            5 | 6 => format!("{moved} - {}", moved.replace(&small, "0")),
            7 => format!("{second} * pi / (sqrt(1 + {small}) - 1)"),
            _ => self.expression(3, &[]),
        }
    }

    /// Draws from the table of functions, so that a new one is tried without more ado.
    fn function(&mut self, [first, second]: [String; 2]) -> String {
        let functions: Vec<&Function> = Function::all().filter(|function| !function.is_hidden()).collect();
        let Function { name, arguments, .. } = self.pick(&functions);
        match arguments {
            Arguments::One => format!("{name}({first})"),
            Arguments::Three => format!("{name}({first}, {second}, 0.3)"),
            Arguments::Law => format!("{name}({})", self.pick(&LAWS)),
            Arguments::LawAndNumber => format!("{name}({}, {})", self.pick(&LAWS), self.pick(&["x", "1", "2"])),
            // Most functions of two arguments are defined for more values if the second is whole.
            _ if self.below(2) == 0 => format!("{name}({first}, {})", self.pick(&["2", "3", "0.1"])),
            _ => format!("{name}({first}, {second})"),
        }
    }

    /// A spec with the parameters `x`, `c` and `r`, and a model `m` of up to twelve states, often reducible.
    pub fn spec(&mut self) -> String {
        let is_discrete = self.below(4) == 0;
        let mut transitions = String::new();
        for (guard, change) in [
            ("a < 3", "a: a + 1"),
            ("a > 0", "a: a - 1"),
            ("b < 2", "b: b + 1"),
            ("b > 0", "b: 0"),
            ("a < k", "a: k, b: 'mod(b + k, 3)'"),
        ] {
            let guard = if self.below(4) == 0 {
                format!("{guard} and not ({})", self.pick(&CONDITIONS))
            } else {
                guard.to_owned()
            };
            let rate = self.pick(&RATES);
            let timing = if is_discrete { format!("probability: '{rate} / 100'") } else { format!("rate: '{rate}'") };
            let effect = match self.below(4) {
                0 => format!(
                    "branches: [{{probability: c, set: {{{change}}}}}, {{probability: 1 - c - r, set: {{b: 2}}}}]"
                ),
                _ => format!("set: {{{change}}}"),
            };
            let loops = if change.contains('k') { "for: k in 2..0.3 / 0.1, " } else { "" };
            transitions += &format!("      - {{{loops}when: '{guard}', {timing}, {effect}}}\n");
        }
        format!(
            "spec: 1
parameters: {{x: {x}, {shares}}}
models:
  m:
    time: {time}
    variables: {{a: 0..3, b: 0..2}}
    initial: {initial}
    transitions:
{transitions}",
            x = self.pick(&["0.1", "0.3", "0.7", "1.5"]),
            shares = self.pick(&SHARES),
            time = if is_discrete { "discrete" } else { "continuous" },
            initial =
                self.pick(&["{}", "{}", "[{probability: c, state: {a: 1}}, {probability: 1 - c, state: {b: 1}}]"]),
        )
    }

    fn condition(&mut self) -> &'static str {
        match self.below(8) {
            0 => self.pick(&["a > m.steady(a)", "a + b > 1 + 2 * m.first(a == 2, b == 1)"]),
            _ => self.pick(&CONDITIONS),
        }
    }

    fn reward(&mut self) -> &'static str {
        match self.below(8) {
            0 => self.pick(&["b / (1 + m.steady(b))", "m.steady(x * a) * b", "sum(i in 0..a, m.reach(inf, b == i))"]),
            1 | 2 => self.pick(&CONDITIONS),
            _ => self.pick(&REWARDS),
        }
    }

    /// One measure of `m`, which may have others inside it.
    pub fn measure(&mut self, horizon: Horizon) -> String {
        let (target, rival, reward) = (self.condition(), self.condition(), self.reward());
        let time = match horizon {
            Horizon::Far => self.pick(&["3000", "8000"]),
            _ => self.pick(&["0", "1", "0.07 * 100", "40"]),
        };
        let discount = self.pick(&["0.5", "x", "1 - 0.9 - 0.1"]);
        let long_run = [
            format!("steady({reward})"),
            format!("steady({target})"),
            format!("accumulated(inf, {reward})"),
            format!("laplace({discount}, {reward})"),
            format!("reach(inf, {target})"),
            format!("survival(inf, {target})"),
            format!("first({target}, {rival})"),
            format!("time_to({target})"),
            format!("time_to_moment(2, {target})"),
            format!("time_to_transform({discount}, {target})"),
            format!("accumulated_until({target}, {reward})"),
            format!("frequency({target}, {rival})"),
            format!("sojourn({target})"),
            "states()".to_owned(),
        ];
        let finite = [
            format!("at({time}, {reward})"),
            format!("accumulated({time}, {reward})"),
            format!("reach({time}, {target})"),
            format!("survival({time}, {target})"),
            format!("time_to_quantile(0.123, {target})"),
        ];
        let calls = match horizon {
            Horizon::LongRun => long_run.to_vec(),
            Horizon::Finite | Horizon::Far => finite.to_vec(),
            Horizon::Any => [&long_run[..], &finite].concat(),
        };
        format!("m.{}", calls[self.below(calls.len())])
    }
}
