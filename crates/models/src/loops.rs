//! The `for` of a transition, a start, a variable or a part.

use relitab_base::Result;
use relitab_expr::{Arithmetic, Code, Compiler, Interpreter, Loop, VariableShape};

/// The most values of one loop variable. Each is tried in every state, so more would take too long.
const MAX_INSTANCES: i64 = 2_000_000;

/// The most members of a family of variables. Every state holds them all.
const MAX_MEMBERS: i64 = 10_000;

/// Nested loops, each with its slot and the ends of its range.
#[derive(Debug)]
pub(super) struct Loops(Vec<(usize, [Code; 2])>);

/// Compiles some loops, and a body with their variables in scope.
pub(super) fn within<'a, 's, T>(
    loops: &[Loop],
    compiler: &mut Compiler<'a, 's>,
    body: impl FnOnce(&mut Compiler<'a, 's>) -> Result<T>,
) -> Result<(Loops, T)> {
    let mut compiled = Vec::new();
    for Loop { name, from, to } in loops {
        let ends = [compiler.compile(from)?, compiler.compile(to)?];
        compiled.push((compiler.enter_local(&name.value), ends));
    }
    let body = body(compiler)?;
    loops.iter().for_each(|_| compiler.leave());
    Ok((Loops(compiled), body))
}

impl Loops {
    /// The expressions for the first and the last value of each loop.
    pub fn ends(&self) -> impl Iterator<Item = &Code> {
        self.0.iter().flat_map(|(_, ends)| ends)
    }

    /// The frame slots of the loop variables, from the outermost to the innermost.
    pub fn slots(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|(slot, _)| *slot)
    }

    /// The shape of a variable with an index for each loop. `member` adds a number to the state for each combination of
    /// the loop variables, and `position` is that of the first.
    pub fn shape<'a, A: Arithmetic>(
        &self,
        position: usize,
        run: &mut Interpreter<'a, A>,
        member: &mut LoopBody<'_, 'a, A>,
    ) -> Result<VariableShape> {
        shape_of(&self.0, position, run, member)
    }

    /// Runs `body` for every combination of the loop variables.
    #[inline]
    pub fn each<'a, A: Arithmetic>(&self, run: &mut Interpreter<'a, A>, body: &mut LoopBody<'_, 'a, A>) -> Result<()> {
        each_of(&self.0, run, body)
    }
}

type LoopBody<'b, 'a, A> = dyn FnMut(&mut Interpreter<'a, A>) -> Result<()> + 'b;

fn shape_of<'a, A: Arithmetic>(
    loops: &[(usize, [Code; 2])],
    position: usize,
    run: &mut Interpreter<'a, A>,
    member: &mut LoopBody<'_, 'a, A>,
) -> Result<VariableShape> {
    let Some(((slot, ends), inner)) = loops.split_first() else {
        return member(run).map(|()| VariableShape::Single(position));
    };
    let (first, mut items, mut positions) = (run.whole(&ends[0])?, Vec::new(), position..position);
    run.each(*slot, ends.each_ref(), MAX_MEMBERS, &mut |run| {
        positions.end = items.push_mut(shape_of(inner, positions.end, run, member)?).positions().end;
        Ok(())
    })?;
    Ok(VariableShape::Family { first, items, positions })
}

fn each_of<'a, A: Arithmetic>(
    loops: &[(usize, [Code; 2])],
    run: &mut Interpreter<'a, A>,
    body: &mut LoopBody<'_, 'a, A>,
) -> Result<()> {
    let Some(((slot, ends), inner)) = loops.split_first() else { return body(run) };
    run.each(*slot, ends.each_ref(), MAX_INSTANCES, &mut |run| each_of(inner, run, body))
}
