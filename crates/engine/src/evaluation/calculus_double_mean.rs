//! The mean of a smooth body over two laws, by the trapezoidal rule in their normal scores.
//!
//! For an analytic body that rule converges exponentially (Trefethen and Weideman, 2014), and needs a hundredth of the
//! values that one adaptive quadrature inside another does. It would miss what lies between its nodes, so it stands only
//! where adaptive quadrature confirms it along lines through its greatest term and through each centre of the body, and
//! where a coarse grid finds nothing far out.

use std::f64::consts::TAU;

use relitab_arithmetic::{Bounded, Origin, Scaled};
use relitab_base::Mesh;
use relitab_base::number::NEGLIGIBLE;
use relitab_calculus::{Break, Piece, Piecewise, Span};
use relitab_expr::{InexactLaw, Target, Value};
use relitab_laws::Tails;

use super::calculus_body::CalculationBody;
use super::calculus_expectation::{RandomVariable, integrated};

/// The nodes reach these scores, beyond which a law has a mass of 1e-19.
const ALL_SCORES: Span = [-9.0, 9.0];
/// Far mass is sought at the multiples of this score. A peak of the terms is no narrower than a unit of the score there.
const FAR_STEP: f64 = 3.0;
/// So many steps reach the last score whose tail a double can hold.
const FAR_STEPS: i32 = 12;
/// The first rule has so many steps for each unit of the score.
const FIRST_STEPS: f64 = 2.0;
/// The finest rule has so many.
const MAX_STEPS: f64 = 32.0;
/// A finer rule leaves out the scores at which all terms were below this share of the greatest.
const LEFT_OUT: f64 = 1e-18;
/// Two rules must agree to this share of the mean of the absolute value. The finer then has far more digits.
const TOLERANCE: f64 = 1e-11;
/// The relative error of a quantile.
const QUANTILE_ERROR: f64 = 1e-14;
/// With more centres than this in one variable, the lines would cost more than the rule saves.
const MAX_CENTRES: usize = 24;

/// A value of a variable, and its weight in the rule.
#[derive(Clone, Copy)]
struct Node {
    score: f64,
    value: Bounded,
    weight: Bounded,
}

/// What a rule gives along one line, or over all.
#[derive(Default)]
struct RuleSum {
    value: f64,
    /// The sum of the absolute values.
    size: f64,
    /// What the errors of the terms come to.
    noise: f64,
}

/// The rule as it was applied to all pairs of nodes.
struct ProductRule {
    sum: RuleSum,
    /// The values of the variables in the greatest term.
    heaviest: [Bounded; 2],
    scores_that_count: [Span; 2],
}

impl RuleSum {
    fn add(&mut self, term: Bounded) {
        self.value += term.value;
        self.size += term.value.abs();
        self.noise += term.radius();
    }
}

/// The mean; `None` where the rule does not apply or is not confirmed.
pub(super) fn of_a_smooth_body(body: &mut CalculationBody, variables: &[RandomVariable; 2]) -> Option<Bounded> {
    if body.evaluator.strategy.mesh != Mesh::First {
        return None;
    }
    let laws = [InexactLaw::of(Some(&variables[0].1)).ok()?, InexactLaw::of(Some(&variables[1].1)).ok()?];
    let targets = [variables[0].0, variables[1].0];
    // A jump that crosses a line through the medians saves the trial.
    centres(body, targets, &laws, laws.each_ref().map(|law| Bounded::exact(law.law.median())))?;

    let (mut steps, mut coarser, mut scores) = (FIRST_STEPS, f64::NAN, [ALL_SCORES; 2]);
    let ProductRule { sum, heaviest, .. } = loop {
        let nodes = [nodes(&laws[0], steps, scores[0])?, nodes(&laws[1], steps, scores[1])?];
        let rule = product_rule(body, targets, &nodes)?;
        if (rule.sum.value - coarser).abs() <= TOLERANCE * rule.sum.size && rule.sum.size.is_normal() {
            break rule;
        }
        let widened =
            |[low, high]: Span| [(low - 1.0 / steps).max(ALL_SCORES[0]), (high + 1.0 / steps).min(ALL_SCORES[1])];
        (coarser, scores) = (rule.sum.value, rule.scores_that_count.map(widened));
        steps = Some(2.0 * steps).filter(|steps| *steps <= MAX_STEPS)?;
    };

    has_nothing_far_out(body, targets, &laws, sum.size).filter(|holds| *holds)?;
    let centres = centres(body, targets, &laws, heaviest)?;
    for (fixed, free) in [(0, 1), (1, 0)] {
        let nodes = nodes(&laws[free], steps, ALL_SCORES)?;
        for at in centres[fixed].iter().copied().chain([heaviest[fixed]]) {
            let along =
                |body: &mut CalculationBody| Ok(is_confirmed(body, &variables[free], &nodes, &centres[free], sum.size));
            body.with(targets[fixed], Value::Number(at), along).ok().flatten().filter(|holds| *holds)?;
        }
    }
    Some(Bounded::new(sum.value, sum.noise + TOLERANCE * sum.size, Origin::Solved))
}

/// The centres of the body in each variable, along the lines through a point and as far as the nodes reach; `None`
/// unless the body and the laws are smooth there.
fn centres(
    body: &mut CalculationBody,
    targets: [Target; 2],
    laws: &[InexactLaw; 2],
    point: [Bounded; 2],
) -> Option<[Vec<Bounded>; 2]> {
    let mut along = |free: usize, fixed: usize| {
        let law = laws[free].law;
        let range = ALL_SCORES.map(|score| law.quantile(Tails::of_score(score)));
        let search = |body: &mut CalculationBody| Ok(body.breakpoints(targets[free], &[], range));
        let mut points = body.with(targets[fixed], Value::Number(point[fixed]), search).ok()??;
        let start = |piece: &Piece| Bounded::new(piece.span()[0], 0.0, Origin::Solved);
        let centres: Vec<Bounded> = Piece::all(range, &points)[1..].iter().map(start).collect();
        points.extend(law.breakpoints().ok()?);
        points.retain(|point| point.kind == Break::Jump);
        let is_smooth = law.parts().len() == 1 && law.has_density() && Piece::all(range, &points).len() == 1;
        (is_smooth && centres.len() <= MAX_CENTRES).then_some(centres)
    };
    Some([along(0, 1)?, along(1, 0)?])
}

/// Whether the terms beyond the nodes are negligible beside `whole`, on a coarse grid of scores in all directions.
fn has_nothing_far_out(
    body: &mut CalculationBody,
    targets: [Target; 2],
    laws: &[InexactLaw; 2],
    whole: f64,
) -> Option<bool> {
    let grid = laws.each_ref().map(|InexactLaw { law, .. }| {
        let scores = (-FAR_STEPS..=FAR_STEPS).map(|step| f64::from(step) * FAR_STEP);
        let points = scores.map(|score| (score, law.quantile(Tails::of_score(score))));
        Vec::from_iter(points.filter(|(_, value)| law.least() + NEGLIGIBLE < *value && *value < law.greatest()))
    });
    for (first, second) in grid[0].iter().flat_map(|first| grid[1].iter().map(move |second| (first, second))) {
        if first.0.abs().max(second.0.abs()) <= ALL_SCORES[1] {
            continue;
        }
        let [outer, inner] = [first.1, second.1].map(|value| Bounded::computed(value, QUANTILE_ERROR));
        let value = body.with(targets[0], Value::Number(outer), |body| body.of(targets[1]).wide_at(inner)).ok()?;
        let weight = Scaled::from(-(first.0 * first.0 + second.0 * second.0) / 2.0).exp();
        if !value.abs().times(weight).is_less((TOLERANCE * whole).into()) {
            return Some(false);
        }
    }
    Some(true)
}

/// The nodes between two scores, with so many steps for each unit of the score.
fn nodes(law: &InexactLaw, steps: f64, scores: Span) -> Option<Vec<Node>> {
    let [first, last] = scores.map(|score| (score * steps) as i32);
    let node = |index: i32| {
        let score = f64::from(index) / steps;
        let value = Bounded::computed(law.law.quantile(Tails::of_score(score)), QUANTILE_ERROR);
        let weight = libm::exp(-score * score / 2.0) / TAU.sqrt() / steps;
        // The error of the density is that which the law's arguments leave in the weight.
        let error = law.density(value).ok()?.relative_error();
        error.is_finite().then(|| Node { score, value, weight: Bounded::computed(weight, error) })
    };
    (first..=last).map(node).collect()
}

fn product_rule(body: &mut CalculationBody, targets: [Target; 2], nodes: &[Vec<Node>; 2]) -> Option<ProductRule> {
    let (mut sum, mut sizes) = (RuleSum::default(), Vec::new());
    for outer in &nodes[0] {
        let line = body.with(targets[0], Value::Number(outer.value), |body| Ok(terms(body, targets[1], &nodes[1])));
        for (term, inner) in line.ok()??.into_iter().map(|term| term.times(outer.weight)).zip(&nodes[1]) {
            sum.add(term);
            sizes.push((term.value.abs(), [outer, inner]));
        }
    }
    let (greatest, heaviest) = *sizes.iter().max_by(|first, second| first.0.total_cmp(&second.0))?;
    let scores_that_count = [0, 1].map(|variable| {
        let scores =
            sizes.iter().filter(|(size, _)| *size >= LEFT_OUT * greatest).map(|(_, pair)| pair[variable].score);
        [scores.clone().fold(f64::INFINITY, f64::min), scores.fold(f64::NEG_INFINITY, f64::max)]
    });
    Some(ProductRule { sum, heaviest: heaviest.map(|node| node.value), scores_that_count })
}

/// The weighted values of the body at the nodes of one variable.
fn terms(body: &mut CalculationBody, target: Target, nodes: &[Node]) -> Option<Vec<Bounded>> {
    let term = |node: &Node| Some(body.at(target, node.value).ok()?.times(node.weight));
    nodes.iter().map(term).map(|term| term.filter(|term| term.value.is_finite())).collect()
}

/// Whether the rule agrees with adaptive quadrature in one variable, to within what counts beside `whole`.
fn is_confirmed(
    body: &mut CalculationBody,
    variable: &RandomVariable,
    nodes: &[Node],
    centres: &[Bounded],
    whole: f64,
) -> Option<bool> {
    let mut line = RuleSum::default();
    terms(body, variable.0, nodes)?.into_iter().for_each(|term| line.add(term));
    // A line adds nothing if the body is negligible at its nodes and at its centres, where a narrow peak would stand.
    let is_negligible = |size: f64| size <= TOLERANCE * whole;
    let mut at_centres = centres.iter().map(|centre| body.at(variable.0, *centre));
    if is_negligible(line.size) && at_centres.all(|value| value.is_ok_and(|value| is_negligible(value.value.abs()))) {
        return Some(true);
    }
    let adaptive = integrated(body, std::slice::from_ref(variable)).ok()?.narrow();
    Some((adaptive.value - line.value).abs() <= adaptive.radius() + line.noise + TOLERANCE * whole.max(line.size))
}
