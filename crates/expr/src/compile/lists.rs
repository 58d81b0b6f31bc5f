//! Compiles columns of data, and the sums and their like that run over a range or over the items of a list.

use relitab_base::{Place, Result, Text};

use super::{Compiler, ListLiteral, NameScope};
use crate::code::{Calculation, Code, Op};
use crate::syntax::{Ast, Folding, Loop, Operation, Syntax};
use crate::value_functions::LENGTH;

/// The names under which the body of a fold finds its list and the position in it. No user can write them.
const LIST: &str = "#list";
pub(super) const POSITION: &str = "#position";

impl Compiler<'_, '_> {
    /// Compiles `table.column`.
    pub(super) fn column(&mut self, table: &Text, column: &Text, place: &Place) -> Result<Op> {
        match self.names.column(table, column)? {
            ListLiteral::Numbers(numbers) => Ok(Op::Numbers(numbers.clone())),
            ListLiteral::Expressions(name, list) => {
                let op = self.expand((name, list), Vec::new(), place)?;
                Ok(self.once_a_run(op, place))
            }
        }
    }

    /// Compiles `sum(i in a..b, e)` or its like.
    pub(super) fn fold(&mut self, folding: Folding, over: &Loop, body: &Ast, place: &Place) -> Result<Op> {
        let [from, to] = *self.pair(&over.from, &over.to)?;
        let slot = self.enter_local(&over.name.value);
        let body = self.compile(body)?;
        self.leave();
        let fold = Op::Fold { folding, name: over.name.value.as_str().into(), slot, parts: Box::new([from, to, body]) };
        Ok(if folding == Folding::List { self.once_a_run(fold, place) } else { fold })
    }

    /// Compiles `sum(x in v, e)` or its like, as a fold over the positions in `v`, in which `x` stands for the item.
    pub(super) fn fold_of_items(
        &mut self,
        folding: Folding,
        name: &str,
        list: &Ast,
        body: &Ast,
        place: &Place,
    ) -> Result<Op> {
        let (depth, at_the_list) = (self.scopes.len(), |op| Code { op, place: list.place.clone() });
        let compiled = self.compile(list)?.op;
        let (length, source) = match compiled {
            Op::Numbers(ref numbers) => (Op::Constant((numbers.len() as f64).into()), list.clone()),
            // The items may read parts, which only a list that is written out can hold.
            Op::List(ref items) => (Op::Constant((items.len() as f64).into()), list.clone()),
            _ => match self.once_a_run(compiled, &list.place) {
                Op::Global(id) => {
                    self.scopes.push(NameScope::Parameter(LIST.to_owned(), id));
                    (Op::ValueFunction(&LENGTH, vec![at_the_list(Op::Global(id))]), Ast::name(LIST, &list.place))
                }
                varying => (Op::ValueFunction(&LENGTH, vec![at_the_list(varying)]), list.clone()),
            },
        };

        let slot = self.enter_local(POSITION);
        let item = Syntax::Index(source.into(), Ast::name(POSITION, &list.place).into());
        let body = self.with_item(name, Ast { syntax: item, place: list.place.clone() }, body)?;
        self.scopes.truncate(depth);
        self.slots = slot;

        let parts = Box::new([at_the_list(Op::Constant(1.0.into())), at_the_list(length), body]);
        Ok(self.once_a_run(Op::Fold { folding, name: name.into(), slot, parts }, place))
    }

    /// Compiles a body in which a name stands for an item, and leaves that name in scope.
    fn with_item(&mut self, name: &str, item: Ast, body: &Ast) -> Result<Code> {
        if !self.sets_a_parameter(body, &mut Vec::new())? {
            self.scopes.push(self.deferred(name, item));
            return self.compile(body);
        }
        // The item must not follow a parameter that the body sets, so it is worked out first, as a parameter of its own.
        let (source, start) = (&body.place.source.name, body.place.range.start);
        let unique = Text { value: format!("{name} at {source}:{start}"), place: item.place.clone() };
        let (id, target) = self.new_parameter(&unique)?;
        let item = self.compile(&item)?;
        self.scopes.push(NameScope::Parameter(name.to_owned(), id));
        let with = Calculation {
            operation: Operation::With,
            are_whole: Vec::new(),
            variables: vec![(name.to_owned(), target)],
            parts: vec![item, self.compile(body)?],
            first_slot: self.slots,
            in_measure: self.in_measure,
        };
        Ok(Code { op: Op::Calculus(Box::new(with)), place: body.place.clone() })
    }

    /// Compiles `sum(v)` or `prod(v)`.
    pub(super) fn fold_of_a_list(
        &mut self,
        name: &Text,
        folding: Folding,
        arguments: &[(Option<Text>, Ast)],
    ) -> Result<Op> {
        const ITEM: &str = "#item";
        let [(None, list)] = arguments else {
            let error = name.error(format!("these are not the arguments of `{}`", name.value));
            return Err(error.hint(format!("write `{0}(i in a..b, e)`, `{0}(x in v, e)` or `{0}(v)`", name.value)));
        };
        self.fold_of_items(folding, ITEM, list, &Ast::name(ITEM, &list.place), &list.place)
    }

    /// Makes a global of an operation that reads no variable from around it. A loop that reads a sorted list, or the
    /// mean of one, then does not take quadratic time.
    pub(super) fn once_a_run(&mut self, op: Op, place: &Place) -> Op {
        let code = Code { op, place: place.clone() };
        if matches!(code.op, Op::Global(_)) || !code.free_slots().is_empty() {
            return code.op;
        }
        Op::Global(self.names.hoist(code))
    }
}
