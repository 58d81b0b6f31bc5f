//! Writes the steps of a tape as expressions of the PRISM language, which tells truths from numbers.

use std::collections::HashMap;

use relitab_expr::{Arguments, Function, Operator, PrismType, Tape, TapeNode, TapeStep, fill_template};

/// The most bytes of an expression. A longer one becomes a formula, so that what is shared is written once.
const MAX_LENGTH: usize = 160;
/// The most operands of one associative operator in a row. A longer sequence is written in halves.
const MAX_OPERANDS: usize = 32;
/// The bound below which a whole number is written as an `int`, which has 32 bits.
const MAX_INT: f64 = 2e9;

/// The type of an expression in the PRISM language, in the order of promotion.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PrismValueType {
    Bool,
    Int,
    Double,
}

/// The text of an expression in the PRISM language, with its type.
#[derive(Clone)]
pub(super) struct PrismText {
    text: String,
    pub value_type: PrismValueType,
    /// Whether it needs brackets as an operand.
    is_compound: bool,
}

impl PrismText {
    fn atom(text: String, value_type: PrismValueType) -> Self {
        Self { text, value_type, is_compound: false }
    }

    fn compound(text: String, value_type: PrismValueType) -> Self {
        Self { text, value_type, is_compound: true }
    }

    fn constant(value: f64) -> Self {
        let (text, value_type) = match value.fract() == 0.0 && value.abs() < MAX_INT {
            true => (format!("{}", value as i64), PrismValueType::Int),
            false => (format!("{value:?}"), PrismValueType::Double),
        };
        Self { text, value_type, is_compound: value < 0.0 }
    }

    /// The text, without brackets around it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, in brackets if it needs them as an operand.
    pub fn operand(&self) -> String {
        if self.is_compound { format!("({})", self.text) } else { self.text.clone() }
    }

    /// The expression as a number: a truth becomes 1 or 0.
    pub fn number(self) -> Self {
        if self.value_type == PrismValueType::Bool {
            Self::compound(format!("{} ? 1 : 0", self.operand()), PrismValueType::Int)
        } else {
            self
        }
    }

    /// The expression as an `int`: a `double` is rounded down, and a truth becomes 1 or 0.
    pub fn whole(self) -> Self {
        if self.value_type == PrismValueType::Double {
            Self::atom(format!("floor({})", self.text), PrismValueType::Int)
        } else {
            self.number()
        }
    }

    /// The expression as an operand of type `double`, since some tools divide and raise whole numbers as whole numbers.
    fn real(self) -> String {
        match self.number() {
            number if number.value_type == PrismValueType::Double => number.operand(),
            number if number.text.bytes().all(|byte| byte.is_ascii_digit()) => format!("{}.0", number.text),
            number => format!("(1.0*{})", number.operand()),
        }
    }

    /// The expression as a `bool`: a number is true unless it is 0.
    pub fn truth(self) -> Self {
        match (self.value_type, self.text.as_str()) {
            (PrismValueType::Bool, _) => self,
            (_, "0" | "1") => Self::atom((self.text == "1").to_string(), PrismValueType::Bool),
            _ => Self::compound(format!("{}!=0", self.operand()), PrismValueType::Bool),
        }
    }

    fn joined(self, operator: Operator, right: Self) -> Self {
        use Operator::*;
        let (sign, value_type) = match operator {
            Divide => {
                return Self::compound(format!("{}/{}", self.number().operand(), right.real()), PrismValueType::Double);
            }
            Power => return Self::atom(format!("pow({}, {})", self.real(), right.real()), PrismValueType::Double),

            Or | And => {
                let sign = if operator == Or { "|" } else { "&" };
                return Self::compound(
                    format!("{} {sign} {}", self.truth().operand(), right.truth().operand()),
                    PrismValueType::Bool,
                );
            }
            Equal if self.value_type == PrismValueType::Bool && right.text == "0" => {
                return Self::compound(format!("!{}", self.operand()), PrismValueType::Bool);
            }
            Equal => ("=", PrismValueType::Bool),
            Unequal => ("!=", PrismValueType::Bool),
            Less => ("<", PrismValueType::Bool),
            AtMost => ("<=", PrismValueType::Bool),
            Greater => (">", PrismValueType::Bool),
            AtLeast => (">=", PrismValueType::Bool),
            Add => ("+", self.value_type.max(right.value_type).max(PrismValueType::Int)),
            Subtract => ("-", self.value_type.max(right.value_type).max(PrismValueType::Int)),
            Multiply => ("*", self.value_type.max(right.value_type).max(PrismValueType::Int)),
        };
        Self::compound(format!("{}{sign}{}", self.number().operand(), right.number().operand()), value_type)
    }

    fn call(function: &Function, mut arguments: Vec<Self>) -> Result<Self, String> {
        let form =
            function.prism.ok_or_else(|| format!("the PRISM language has no `{}` of a variable", function.name))?;
        match (function.arguments, arguments.len()) {
            (Arguments::Several, 1) => return Ok(arguments.remove(0)),
            // Some tools take two arguments only.
            (Arguments::Several, 3..) => {
                let rest = Self::call(function, arguments.split_off(1))?;
                arguments.push(rest);
            }
            _ => {}
        }

        let arguments: Vec<Self> = arguments.into_iter().map(Self::number).collect();
        let value_type = match form.gives {
            PrismType::Int => PrismValueType::Int,
            PrismType::Double => PrismValueType::Double,
            PrismType::OfArguments => {
                arguments.iter().map(|argument| argument.value_type).fold(PrismValueType::Int, PrismValueType::max)
            }
        };
        let operands: Vec<String> = arguments.iter().map(Self::operand).collect();
        let reals: Vec<String> = arguments.into_iter().map(Self::real).collect();
        Ok(Self::atom(fill_template(&fill_template(form.text, '#', &operands), '%', &reals), value_type))
    }
}

/// Writes the nodes of a tape as PRISM expressions. Its methods fail with the reason why something cannot be written.
pub(super) struct PrismWriter<'a> {
    variables: &'a [String],
    written: HashMap<TapeNode, PrismText>,
    /// The declarations of the formulas that long expressions have become.
    pub formulas: Vec<String>,
}

impl<'a> PrismWriter<'a> {
    /// A writer for tapes whose inputs are the variables with these names.
    pub fn new(variables: &'a [String]) -> Self {
        Self { variables, written: HashMap::new(), formulas: Vec::new() }
    }

    /// Forgets the nodes that have been written, as is needed before another tape. The formulas stay.
    pub fn forget(&mut self) {
        self.written.clear();
    }

    /// The expression of a node of a tape. Each node is written once, and then remembered.
    pub fn write(&mut self, tape: &Tape, node: TapeNode) -> Result<PrismText, String> {
        if let Some(known) = self.written.get(&node) {
            return Ok(known.clone());
        }
        let expression = match long_sequence(tape, node) {
            Some(operands) => self.in_halves(tape, node, &operands)?,
            None => self.of_a_step(tape, node)?,
        };
        let expression = self.shortened(expression);
        self.written.insert(node, expression.clone());
        Ok(expression)
    }

    /// Writes some operands of the sequence that ends in `last` as a balanced tree, so that a tool that reads it needs
    /// no deep stack.
    fn in_halves(&mut self, tape: &Tape, last: TapeNode, operands: &[TapeNode]) -> Result<PrismText, String> {
        let (first, second) = match operands {
            [only] => return self.write(tape, *only),
            _ => operands.split_at(operands.len() / 2),
        };
        let (first, second) = (self.in_halves(tape, last, first)?, self.in_halves(tape, last, second)?);
        let both = match associative_step(tape, last).expect("a row ends in a link").0 {
            Associative::Operator(operator) => first.joined(operator, second),
            Associative::Function(function) => PrismText::call(function, vec![first, second])?,
        };
        Ok(self.shortened(both))
    }

    fn of_a_step(&mut self, tape: &Tape, node: TapeNode) -> Result<PrismText, String> {
        let mut write = |node: TapeNode| self.write(tape, node);
        Ok(match *tape.step(node) {
            TapeStep::Constant([value, ..], _) if f64::from_bits(value).is_finite() => {
                PrismText::constant(f64::from_bits(value))
            }
            TapeStep::Constant(..) => return Err("the PRISM language has no infinite or undefined number".to_owned()),
            TapeStep::Input(variable) => PrismText::atom(self.variables[variable].clone(), PrismValueType::Int),
            TapeStep::Computed(inner, _) => write(inner)?,
            TapeStep::Routine(..) => return Err("the PRISM language has no measure of a structure".to_owned()),
            TapeStep::Bare(operator, left, right) | TapeStep::Bounded(operator, left, right) => {
                write(left)?.joined(operator, write(right)?)
            }
            TapeStep::Call(ref call) => {
                PrismText::call(call.function, call.numbers.iter().copied().map(write).collect::<Result<_, _>>()?)?
            }
            TapeStep::Select(condition, holds, fails) => {
                let (condition, holds, fails) =
                    (write(condition)?.truth(), write(holds)?.number(), write(fails)?.number());
                let text = format!("{} ? {} : {}", condition.operand(), holds.operand(), fails.operand());
                PrismText::compound(text, holds.value_type.max(fails.value_type))
            }
        })
    }

    /// The expression itself or, if it is long, the name of a new formula for it.
    fn shortened(&mut self, expression: PrismText) -> PrismText {
        if expression.text.len() <= MAX_LENGTH {
            return expression;
        }
        let name = format!("part{}_", self.formulas.len() + 1);
        self.formulas.push(format!("formula {name} = {};", expression.text));
        PrismText::atom(name, expression.value_type)
    }
}

/// An associative operator or function of two operands.
#[derive(Clone, Copy, PartialEq)]
enum Associative {
    Operator(Operator),
    Function(&'static Function),
}

/// The operation and the operands of a node, if the operation is associative.
fn associative_step(tape: &Tape, node: TapeNode) -> Option<(Associative, [TapeNode; 2])> {
    use Operator::{Add, And, Multiply, Or};
    match tape.step(node) {
        TapeStep::Bare(operator @ (Add | Multiply | And | Or), left, right)
        | TapeStep::Bounded(operator @ (Add | Multiply | And | Or), left, right) => {
            Some((Associative::Operator(*operator), [*left, *right]))
        }
        TapeStep::Call(call) if call.function.arguments == Arguments::Several => {
            Some((Associative::Function(call.function), call.numbers[..].try_into().ok()?))
        }
        _ => None,
    }
}

/// The operands of a sequence of one associative operation that ends in this node, such as a loop makes; `None` unless
/// it is long.
fn long_sequence(tape: &Tape, mut node: TapeNode) -> Option<Vec<TapeNode>> {
    let (last, mut operands) = (associative_step(tape, node)?.0, Vec::new());
    while let Some((_, [left, right])) =
        associative_step(tape, node).filter(|(associative_step, _)| *associative_step == last)
    {
        operands.push(right);
        node = left;
    }
    operands.push(node);
    operands.reverse();
    (operands.len() > MAX_OPERANDS).then_some(operands)
}
