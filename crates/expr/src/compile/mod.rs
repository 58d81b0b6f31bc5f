//! Compiles an `Ast` to `Code`: resolves its names to slots and globals, and inlines labels and a user's own functions.

mod binding;
mod calls;
mod firings;
mod fits;
mod guarded_terms;
mod laws;
mod lists;
mod names;
mod optima;
mod parts;
mod trials;
mod units;

use std::rc::Rc;
use std::sync::Arc;

use relitab_base::threads::checkpoint;
use relitab_base::{Place, Result, Text, letters};
use rustc_hash::FxHashMap;

use self::names::{unknown_function, unknown_name};
use super::builtins::Builtin;
use super::code::{Code, Op, Target};
use super::functions::{Function, PI};
use super::syntax::{Ast, Folding, LAW_OF, Operator, Syntax};
use super::value_functions::{LENGTH, ValueFunction};
use crate::code::shared::Shared;
use crate::interpreter::TIME;
use crate::literal::Literal;
use crate::units::Unit;

pub use binding::OwnFunction;
pub use firings::FIRINGS;
pub use fits::{FitCodes, OR_INFINITY};
pub use names::{ListLiteral, Names, StateNames};
pub use trials::TrialCodes;

/// How many nodes the inlining of labels and functions may add.
const MAX_NODES: usize = 2_000_000;
/// How many more nodes inlining may add for each node that is written.
const NODES_A_WRITTEN_ONE: usize = 20;
/// The greatest height of a tree after inlining.
const MAX_HEIGHT: usize = 1000;

/// Some names that are in scope. A later scope hides an earlier one.
#[derive(Clone)]
enum NameScope<'s> {
    /// A loop variable, and its slot.
    Local(String, usize),
    /// The names of a model, and the first slot of its state.
    State(&'s StateNames, usize),
    /// The constants of a model, which any other name hides.
    Constants(&'s StateNames),
    /// A parameter that is set around here.
    Parameter(String, usize),
    /// An argument of the user's function that is being inlined.
    Argument(String, Rc<binding::DeferredArgument<'s>>),
}

/// Turns syntax trees into code, and keeps the names that are in scope on the way.
pub struct Compiler<'a, 's> {
    names: &'a mut dyn Names<'s>,
    in_measure: bool,
    scopes: Vec<NameScope<'s>>,
    /// How many slots are in use.
    slots: usize,
    /// The labels and functions being expanded.
    open_definitions: Vec<(&'s String, &'s Ast)>,
    /// Long labels, by their definitions and the first slot of their state.
    shared: FxHashMap<(*const Ast, usize), Arc<Shared>>,
    /// How many labels, functions and arguments are being written out, one within another.
    inlined: usize,
    nodes_left: usize,
    height: usize,
}

impl<'a, 's> Compiler<'a, 's> {
    /// A compiler with no variable in scope. With `in_measure`, an experiment's measures are visible too.
    pub fn new(names: &'a mut dyn Names<'s>, in_measure: bool) -> Self {
        Self {
            names,
            in_measure,
            scopes: Vec::new(),
            slots: 0,
            open_definitions: Vec::new(),
            shared: FxHashMap::default(),
            inlined: 0,
            nodes_left: MAX_NODES,
            height: 0,
        }
    }

    /// Brings a model's names into scope, until `leave`, and gives the first slot of its state.
    pub fn enter_state(&mut self, state: &'s StateNames) -> usize {
        self.enter(NameScope::State(state, self.slots), state.slots())
    }

    /// Brings a loop variable into scope, until `leave`, and gives its slot.
    pub fn enter_local(&mut self, name: &str) -> usize {
        self.enter(NameScope::Local(name.to_owned(), self.slots), 1)
    }

    fn enter(&mut self, scope: NameScope<'s>, slots: usize) -> usize {
        self.scopes.push(scope);
        self.slots += slots;

        self.slots - slots
    }

    /// Ends the innermost scope, and frees its slots.
    pub fn leave(&mut self) {
        if let Some(NameScope::Local(_, slot) | NameScope::State(_, slot)) = self.scopes.pop() {
            self.slots = slot;
        }
    }

    /// The code of an expression, with the names that are now in scope.
    pub fn compile(&mut self, ast: &Ast) -> Result<Code> {
        checkpoint();
        self.nodes_left = match self.inlined == 0 {
            true => self.nodes_left + NODES_A_WRITTEN_ONE,
            false => self.nodes_left.saturating_sub(1),
        };
        self.height += 1;
        self.check_size(0, &ast.place)?;
        let op = match &ast.syntax {
            Syntax::Number(_) if self.is_a_part_of_the_state(ast) => self.name("inf", &ast.place)?,
            Syntax::Number(value) => Op::Constant(Literal::new(*value, ast.place.written())),
            Syntax::Quantity(number, unit) => self.quantity(number, unit, &ast.place)?,
            Syntax::Name(name) => self.name(name, &ast.place)?,
            Syntax::List(items) => Op::List(self.each(items)?),
            Syntax::Negate(inner) => Op::Negate(Box::new(self.compile(inner)?)),
            Syntax::Not(inner) => Op::Not(Box::new(self.compile(inner)?)),
            Syntax::Binary(operator, left, right) => match self.guarded_terms(*operator, ast)? {
                Some(guarded) => guarded,
                None => Op::Binary(*operator, self.pair(left, right)?),
            },
            Syntax::Lenient(comparison) => Op::Lenient(Box::new(self.compile(comparison)?)),
            Syntax::Index(list, index) => parts::indexed(*self.pair(list, index)?, index.is_name(lists::POSITION)),
            Syntax::Function(name, arguments) => self.function(name, arguments)?,
            Syntax::Fold { folding, over, body } => self.fold(*folding, over, body, &ast.place)?,
            Syntax::FoldOfItems { folding, name, list, body } => {
                self.fold_of_items(*folding, &name.value, list, body, &ast.place)?
            }
            Syntax::Member { owner, member } => self.column(owner, member, &ast.place)?,
            Syntax::Calculus(calculus) => self.calculus(calculus, &ast.place)?,
            Syntax::Measure { model, measure, arguments } => self.measure(model, measure, arguments, &ast.place)?,
            Syntax::Property { model, pick } => self.compile(&self.names.property(model, pick)?)?.op,
            Syntax::Columns { calls, body } => self.columns(calls, body)?,
        };
        self.height -= 1;
        Ok(Code { op, place: ast.place.clone() })
    }

    /// The code of a definition or an argument where it is used, which counts against the limit on nodes.
    fn inline(&mut self, ast: &Ast) -> Result<Code> {
        self.inlined += 1;
        let code = self.compile(ast);
        self.inlined -= 1;
        code
    }

    /// Whether inlining has added as many nodes as it may.
    pub fn is_exhausted(&self) -> bool {
        self.nodes_left == 0
    }

    /// Fails if inlining has added too many nodes, or if `levels` more levels would make the tree too high.
    fn check_size(&self, levels: usize, place: &Place) -> Result<()> {
        if self.nodes_left > 0 && self.height + levels <= MAX_HEIGHT {
            return Ok(());
        }
        Err(place.error(format!(
            "with its labels and functions written out, this is over the limit of {MAX_NODES} parts or {MAX_HEIGHT} levels"
        )))
    }

    /// Whether this is the word `inf` and a model in scope has that name, as a PRISM file may.
    fn is_a_part_of_the_state(&self, ast: &Ast) -> bool {
        let has_it =
            |scope: &NameScope| matches!(scope, NameScope::State(state, _) if state.all().any(|name| name == "inf"));
        ast.is_the_word_inf() && self.scopes.iter().any(has_it)
    }

    fn pair(&mut self, first: &Ast, second: &Ast) -> Result<Box<[Code; 2]>> {
        Ok(Box::new([self.compile(first)?, self.compile(second)?]))
    }

    fn each<'t>(&mut self, asts: impl IntoIterator<Item = &'t Ast>) -> Result<Vec<Code>> {
        asts.into_iter().map(|ast| self.compile(ast)).collect()
    }

    /// Resolves a name: in the scopes from the innermost, then as a unit, a global, a look-alike or a constant.
    fn name(&mut self, name: &str, place: &Place) -> Result<Op> {
        for scope in self.scopes.iter().rev() {
            match *scope {
                NameScope::Local(ref local, slot) if local == name => return Ok(Op::Slot(slot)),
                NameScope::Parameter(ref local, id) if local == name => return Ok(Op::Global(id)),
                NameScope::Argument(ref local, ref argument) if local == name => {
                    return self.argument(&argument.clone());
                }
                NameScope::Local(..) | NameScope::Parameter(..) | NameScope::Argument(..) | NameScope::Constants(_) => {
                }
                NameScope::State(state, slot) => {
                    if let Some(index) = state.variables.iter().position(|variable| variable == name) {
                        let is_a_family = state.families.contains(&index);
                        return Ok(if is_a_family {
                            parts::family(name, slot + index)
                        } else {
                            Op::Slot(slot + index)
                        });
                    }
                    if let Some(index) = state.states.get_index_of(name) {
                        let sides = [Op::Slot(slot), Op::Constant((index as f64).into())];
                        let sides = sides.map(|op| Code { op, place: place.clone() });
                        return Ok(Op::Binary(Operator::Equal, Box::new(sides)));
                    }
                    if let Some(index) = state.members.get_index_of(name) {
                        return Ok(parts::member(index, slot));
                    }
                    if let Some(label) = state.label(name) {
                        return self.label(label, state, slot, place);
                    }
                }
            }
        }
        // A PRISM file's constant without a value is an error, even if it is called `hour`.
        let is_free = |unit: &&Unit| self.name_that_hides(unit).is_none() && self.names.why_unknown(name).is_none();
        if let Some(unit) = Unit::named(name).filter(is_free).filter(|_| !self.names.functions().contains_key(name)) {
            return self.quantity(&Ast::number(1.0, place), unit, place);
        }
        if let Some(global) = self.names.global(name, self.in_measure) {
            return Ok(Op::Global(global));
        }
        let mut known = self.names.global_names(self.in_measure);
        for scope in &self.scopes {
            match scope {
                NameScope::Local(local, _) | NameScope::Parameter(local, _) | NameScope::Argument(local, _) => {
                    known.push(local.clone())
                }
                NameScope::State(state, _) => known.extend(state.for_a_hint().cloned()),
                NameScope::Constants(state) => known.extend(state.constants.iter().cloned()),
            }
        }
        if let Some(twin) = letters::look_alike(name, &known).filter(|twin| *twin != name) {
            return self.name(twin, place);
        }
        if let Some(constant) = constant(name).filter(|_| !self.names.is_set_elsewhere(name)) {
            return Ok(constant);
        }
        let of_a_model = |scope: &NameScope<'s>| match *scope {
            NameScope::Constants(state) if state.constants.contains(name) => state.label(name),
            _ => None,
        };
        if let Some(constant) = self.scopes.iter().rev().find_map(of_a_model) {
            return self.expand(constant, Vec::new(), place);
        }
        if let Some(function) = self.names.functions().get(name) {
            return Err(place
                .error(format!("`{name}` needs its arguments"))
                .hint(format!("it is defined as `{}`", function.heading())));
        }
        Err(self.names.why_unknown(name).unwrap_or_else(|| unknown_name(name, known, place)))
    }

    /// Inlines a label, or shares its code if it is long.
    fn label(&mut self, label: (&'s String, &'s Ast), state: &'s StateNames, slot: usize, place: &Place) -> Result<Op> {
        let key = (std::ptr::from_ref(label.1), slot);
        if let Some(shared) = self.shared.get(&key) {
            return self.check_size(shared.height, place).map(|()| Op::Shared(shared.clone()));
        }
        // What is compiled only once has not grown.
        let nodes_left = self.nodes_left;
        let code =
            Code { op: self.expand(label, vec![NameScope::State(state, slot)], place)?, place: label.1.place.clone() };
        if !Shared::suits(&code) {
            return Ok(code.op);
        }
        self.nodes_left = nodes_left;
        Ok(Op::Shared(self.shared.entry(key).or_insert(Arc::new(Shared::new(code))).clone()))
    }

    /// Compiles the body of a label or a function, which sees the names of `scopes` and none from where it is used.
    fn expand(&mut self, label: (&'s String, &'s Ast), scopes: Vec<NameScope<'s>>, place: &Place) -> Result<Op> {
        if let Some(first) = self.open_definitions.iter().position(|open| std::ptr::eq(open.1, label.1)) {
            let cycle: Vec<&str> =
                self.open_definitions[first..].iter().chain([&label]).map(|open| open.0.as_str()).collect();
            return Err(place.error(format!("the definitions form a cycle: {}", cycle.join(" → "))));
        }
        self.open_definitions.push(label);
        let around = std::mem::replace(&mut self.scopes, scopes);
        let in_measure = std::mem::take(&mut self.in_measure);
        let code = self.inline(label.1);
        (self.scopes, self.in_measure) = (around, in_measure);
        self.open_definitions.pop();
        Ok(code?.op)
    }

    /// Compiles `name(…)`: a user's own function, `time`, a function of parts, a built-in function, a law, or `if`.
    fn function(&mut self, name: &Text, arguments: &[(Option<Text>, Ast)]) -> Result<Op> {
        if let Some(function) = self.names.functions().get(&name.value) {
            return self.own_function(name, function, arguments);
        }
        if let Some(op) = self.question_to_trials(name, arguments)? {
            return Ok(op);
        }
        match name.value.as_str() {
            LAW_OF => return Err(trials::misplaced(name)),
            "time" => return self.time(name, arguments),
            FIRINGS => return self.firings(name, arguments),
            "sum" => return self.fold_of_a_list(name, Folding::Sum, arguments),
            "prod" => return self.fold_of_a_list(name, Folding::Product, arguments),
            "list" => {
                return Err(name.error("`list` needs a variable").hint("write `list(i in a..b, e)`, or `[a, b]`"));
            }
            _ => {}
        }
        if let Some(op) = self.of_parts(name, arguments)? {
            return Ok(op);
        }
        let function = match Builtin::named(&name.value) {
            Some(Builtin::OfValues(function)) => return self.value_function(name, function, arguments),
            Some(Builtin::Numeric(function)) => Some(function),
            None => None,
        };
        // `gamma` is a function of one argument, and with any others a law.
        let is_a_call = |function: &Function| {
            function.arguments.accepts(arguments.len()) && arguments.iter().all(|(named, _)| named.is_none())
        };
        if !function.is_some_and(is_a_call)
            && let Some((form, arguments)) = laws::find_form(name, arguments)?
        {
            return Ok(Op::Law(form, self.each(arguments)?));
        }
        if function.is_none() && name.value != "if" {
            let model = self.names.first_model().unwrap_or("model");
            return Err(unknown_function(name, arguments, model, self.names.functions()));
        }
        if let Some(named) = arguments.iter().find_map(|(named, _)| named.as_ref()) {
            return Err(named.error(format!("`{}` takes no named arguments", name.value)).hint("compare with `==`"));
        }

        let takes = |wanted: &str| name.error(format!("`{}` takes {wanted}", name.value));
        let values: Vec<&Ast> = arguments.iter().map(|(_, value)| value).collect();
        match (function, &values[..]) {
            (Some(function), _) if function.arguments.accepts(values.len()) => {
                let arguments = self.each(values)?;
                Ok(self.call_of(function, arguments, &name.place))
            }
            (Some(function), _) => Err(takes(function.arguments.in_words())),
            (None, [condition, holds, fails]) => {
                Ok(Op::If(Box::new([self.compile(condition)?, self.compile(holds)?, self.compile(fails)?])))
            }
            (None, _) => Err(takes("three arguments: a condition and two values")),
        }
    }

    fn value_function(
        &mut self,
        name: &Text,
        function: &'static ValueFunction,
        arguments: &[(Option<Text>, Ast)],
    ) -> Result<Op> {
        if !function.count.contains(&arguments.len()) || arguments.iter().any(|(named, _)| named.is_some()) {
            let error = name.error(match (*function.count.start(), *function.count.end()) {
                (1, 1) => format!("`{}` takes 1 argument, without a name", name.value),
                (least, usize::MAX) => format!("`{}` takes {least} arguments or more, without names", name.value),
                (least, most) if least < most => {
                    format!("`{}` takes {least} to {most} arguments, without names", name.value)
                }
                (wanted, _) => format!("`{}` takes {wanted} arguments, without names", name.value),
            });
            return Err(error.hint(format!("write `{}`", function.usage())));
        }
        let arguments = self.each(arguments.iter().map(|(_, value)| value))?;
        if let [Code { op: Op::Numbers(column), .. }] = &arguments[..]
            && function.name == LENGTH.name
        {
            return Ok(Op::Constant((column.len() as f64).into()));
        }
        let call = Op::ValueFunction(function, arguments);
        Ok(if function.reads_one_list() { self.once_a_run(call, &name.place) } else { call })
    }

    /// A call of a function that gives a number. If it may be handed a list, it is evaluated once in a run.
    fn call_of(&mut self, function: &'static Function, arguments: Vec<Code>, place: &Place) -> Op {
        let may_take_a_list = matches!(arguments[..], [Code { op: Op::Global(_) | Op::Numbers(_), .. }])
            && ValueFunction::in_place_of(function).is_some();
        let call = Op::Function(function, arguments);
        if may_take_a_list { self.once_a_run(call, place) } else { call }
    }

    fn time(&mut self, name: &Text, arguments: &[(Option<Text>, Ast)]) -> Result<Op> {
        match self.names.settable(&name.reading(TIME), true)? {
            Some(Target::Parameter { id, .. }) if arguments.is_empty() => Ok(Op::Global(id)),
            _ => Err(name.error("`time` takes no arguments").hint("`time()` is the time since the start")),
        }
    }
}

/// The built-in constant of this name, which a user's own name hides. YAML has these spellings of a Boolean too.
fn constant(name: &str) -> Option<Op> {
    match name {
        "pi" | "π" => Some(Op::Function(&PI, Vec::new())),
        "True" | "TRUE" => Some(Op::Constant(1.0.into())),
        "False" | "FALSE" => Some(Op::Constant(0.0.into())),
        _ => None,
    }
}

/// Whether a name is that of a built-in constant or of a unit.
pub fn is_a_constant(name: &str) -> bool {
    constant(name).is_some() || Unit::named(name).is_some()
}
