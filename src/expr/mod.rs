//! Expressions: text is parsed to a tree, its names are resolved to slots, and the result is evaluated.

mod compile;
mod distribution;
mod evaluate;
mod function;
mod interpret;
mod lower;
mod measure;
mod syntax;
mod tape;

pub(crate) use compile::{Call, Code, Compiler, Names, Op, StateNames};
pub(crate) use evaluate::{Context, Value};
pub(crate) use function::{TOTAL, WHOLE, is_check};
pub(crate) use interpret::{Arithmetic, Term};
pub(crate) use lower::Lowering;
pub(crate) use measure::MeasureKind;
pub(crate) use syntax::parse::{MAX_HEIGHT, check_name, parse, parse_loops, parse_range, quoted_name, unquoted};
pub(crate) use syntax::token::{number_length, number_value};
pub(crate) use syntax::{Ast, Loop, Operator, Syntax};
pub(crate) use tape::{LANES, Lanes, Machine, Node, Step, Tape};
