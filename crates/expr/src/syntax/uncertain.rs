//! An uncertain name as a spec describes it, and the questions that can be asked of `law_of`.

use relitab_base::Text;

use super::{Ast, Folding, Loop, Syntax};

/// The name of the function that gives the law of an expression whose uncertain names are drawn.
pub const LAW_OF: &str = "law_of";
/// The name of the axis that tells one trial from another. No user can write it.
pub const TRIAL: &str = "#trial";

/// An entry of `uncertain`, or what an error factor or a deviate of a model stands for.
#[derive(Debug, Clone)]
pub struct Uncertain {
    /// The name, which for that of a model is `model.name`.
    pub name: Text,
    /// The loops of a list of independent draws.
    pub loops: Vec<Loop>,
    pub law: Ast,
    /// The value outside a trial, for the name of a model.
    pub usual: Option<Ast>,
}

/// A function of a law that `law_of` may stand in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LawQuestion {
    Mean,
    Variance,
    Moment,
    Cdf,
    Survival,
    Quantile,
}

impl Uncertain {
    /// The law, or the list of the laws of a family.
    pub fn laws(&self) -> Ast {
        self.law.clone().folded(Folding::List, &self.loops)
    }

    /// The value outside a trial, unless a parameter gives one.
    pub fn point_value(&self) -> Ast {
        let mean = || Ast::call("mean", [self.law.clone()], &self.law.place).folded(Folding::List, &self.loops);
        self.usual.clone().unwrap_or_else(mean)
    }
}

impl LawQuestion {
    /// Every question, with its name and its number of arguments.
    pub const ALL: [(Self, &str, usize); 6] = [
        (Self::Mean, "mean", 1),
        (Self::Variance, "variance", 1),
        (Self::Moment, "moment", 2),
        (Self::Cdf, "cdf", 2),
        (Self::Survival, "survival", 2),
        (Self::Quantile, "quantile", 2),
    ];
}

impl Ast {
    /// The arguments of this expression, if it is a call of `law_of`.
    pub fn as_a_law_of(&self) -> Option<&[(Option<Text>, Self)]> {
        match &self.syntax {
            Syntax::Function(name, arguments) if name.value == LAW_OF => Some(arguments),
            _ => None,
        }
    }
}
