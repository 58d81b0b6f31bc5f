//! The expression language of relitab. This crate takes the text of an expression and the names that it can see, and
//! gives its value (a number, a list or a law) in any of five kinds of number.
//!
//! Text is parsed to an `Ast`, the `Compiler` resolves its names to give `Code`, and one `Interpreter` evaluates that.
//! Each of these layers uses only those before it: `syntax` parses; `value`, `shape`, `literal`, `allowed` and `operators` are
//! the basic types; `functions` defines the functions that give a number; `tape` runs straight-line programs on many
//! inputs at once; `kinds` has the kinds of number; `value_functions` defines the functions of lists and laws, and
//! `builtins` finds both sorts by name; `code` is the compiled tree, and `dispatch` sorts its guards; `interpreter`
//! evaluates; `compile` resolves names.

mod allowed;
mod builtins;
mod code;
mod compile;
mod dispatch;
mod functions;
mod interpreter;
mod kinds;
mod literal;
mod operators;
mod shape;
mod syntax;
mod tape;
mod units;
mod value;
mod value_functions;

pub use allowed::Allowed;
pub use builtins::Builtin;
pub use code::{Calculation, Call, Code, OfParts, Op, PartFunction, Target};
pub use compile::{
    Compiler, FIRINGS, FitCodes, ListLiteral, Names, OR_INFINITY, OwnFunction, StateNames, TrialCodes, is_a_constant,
};
pub use dispatch::{GuardRanges, GuardTree};
pub use functions::{
    Arguments, Estimated, Function, GraphShape, InexactLaw, LawValue, MAX, MIN, Operands, PROBABILITY, PrismType, REST,
    Slope, TOTAL, Tex, WHOLE, fill_template,
};
pub use interpreter::{Constants, Context, Frame, Interpreter, TIME, TimeDependence, Trend, record};
pub use kinds::recording::{Recorded, Recording, WithoutErrorBounds};
pub use kinds::{Arithmetic, Derivatives, Doubles, Enclosures};
pub use shape::VariableShape;
pub use syntax::parse::{
    MAX_HEIGHT, check_height, check_name, parse, parse_heading, parse_loops, parse_range, parse_real_or_whole_range,
    quoted_name, unquoted,
};
pub use syntax::token::{number_length, number_value, yaml_number};
pub use syntax::{
    Ast, Calculus, DesignConstraint, DesignVariable, Extreme, Fit, FitQuestion, Folding, LAW_OF, LawFunction,
    LawQuestion, Loop, Operation, Operator, Optimum, PropertySelector, SEQUENCE, Sample, SampleSource, Syntax, TRIAL,
    Uncertain, Variable, column_name,
};
pub use tape::{
    InputLanes, LANES, LaneRoutine, Lanes, OutputReading, Register, Tape, TapeMachine, TapeNode, TapeStep, set_bits,
};
pub use units::Unit;
pub use value::{Distribution, Value, as_whole};
pub use value_functions::{Evaluation, ValueFunction};
