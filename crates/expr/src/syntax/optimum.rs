//! An optimum as a spec describes it.

use relitab_base::Text;

use super::{Ast, Calculus, Extreme, Folding, Loop, Operation, Syntax, Variable};

/// An entry of `optima`.
#[derive(Debug, Clone)]
pub struct Optimum {
    pub name: Text,
    pub extreme: Extreme,
    pub objective: Ast,
    pub over: Vec<DesignVariable>,
    pub subject_to: Vec<DesignConstraint>,
}

/// A name under `over`, which is a list if it has loops.
#[derive(Debug, Clone)]
pub struct DesignVariable {
    pub name: Text,
    pub loops: Vec<Loop>,
    pub is_whole: bool,
    pub ends: [Ast; 2],
}

/// A condition under `subject_to`, which must hold in each round of its loops.
#[derive(Debug, Clone)]
pub struct DesignConstraint {
    pub loops: Vec<Loop>,
    pub condition: Ast,
}

impl Optimum {
    /// The name of the one call of an optimum.
    pub const CALL: &str = "value";

    /// The name of the parameter that holds the solution. No user can write it.
    pub fn solution_name(&self) -> String {
        format!("#optimum {}", self.name.value)
    }

    /// The definition of that parameter. Its body lists the objective and the constraints, and the ends of a family are
    /// lists. It gives a list whose first item lists the best value of each name under `over`.
    pub fn solution(&self) -> Ast {
        let variable = |DesignVariable { name, loops, is_whole, ends }: &DesignVariable| Variable {
            name: name.clone(),
            values: ends.iter().map(|end| end.clone().folded(Folding::List, loops)).collect(),
            is_whole: *is_whole,
        };
        let in_every_round = |each: &DesignConstraint| each.condition.clone().folded(Folding::Product, &each.loops);
        let items = [self.objective.clone()].into_iter().chain(self.subject_to.iter().map(in_every_round)).collect();
        let at = |syntax: Syntax| Ast { syntax, place: self.name.place.clone() };
        at(Syntax::Calculus(Box::new(Calculus {
            operation: Operation::Design(self.extreme),
            variables: self.over.iter().map(variable).collect(),
            body: at(Syntax::List(items)),
        })))
    }

    /// The call that gives an expression at the optimum.
    pub fn value(&self, of: Ast) -> Ast {
        Ast::call_of(&self.name, Self::CALL, vec![of])
    }

    /// Every expression that the solution rests on.
    pub fn expressions(&self) -> impl Iterator<Item = &Ast> {
        let ends = self.over.iter().flat_map(|variable| &variable.ends);
        ends.chain([&self.objective]).chain(self.subject_to.iter().map(|constraint| &constraint.condition))
    }
}
