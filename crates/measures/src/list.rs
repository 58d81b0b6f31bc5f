//! The measures, each in terms of a quantity that the methods know.

use crate::measure::Importance::{AchievementWorth, Birnbaum, Criticality, Diagnostic, ReductionWorth};
use crate::measure::Quantity::{
    Accumulated, At, Average, Filtered, Frequency, Life, Moment, Next, OccupationCdf, OfParts, Quantile, Sojourn,
    States, Total, TotalToHit,
};
use crate::measure::Role::{
    Allowance, Discount, Horizon, Level, Opening, Order, Reward, Rival, Set, Stay, Target, Time,
};
use crate::measure::Structural::{CutSets, FussellVesely, Given, Importance, Law, Probability, RareEvent, Signature};
use crate::measure::{Filter, Measure, Observable, Quantity, Role};

/// The arguments of an importance, and the same where nothing depends on time.
const TIMED: &[(&str, Role)] = &[("t", Horizon), ("A", Set), ("x", Set)];
const TIMELESS: &[(&str, Role)] = &[("A", Set), ("x", Set)];
const UNTIL: &[(&str, Role)] = &[("A", Stay), ("B", Target), ("t1", Opening), ("t2", Horizon)];
const FILTERED: &[(&str, Role)] = &[("e", Reward), ("A", Set)];

/// The measures that a user can write.
pub(super) const MEASURES: &[Measure] = &[
    measure("steady", &[("e", Reward)], Average(Observable::Reward), r"\lim_{«u» \to \infty} «mean e»"),
    measure("at", &[("t", Time), ("e", Reward)], At(Observable::Reward), r"«mean e»"),
    measure("accumulated", &[("t", Horizon), ("e", Reward)], Accumulated(Observable::Reward), r"«∫ t» «mean e» «du»"),
    measure(
        "accumulated_cdf",
        &[("t", Time), ("A", Set), ("x", Allowance)],
        OccupationCdf,
        r"«Pr»\left\{«∫ t» «indicator A» «du» \le «value x»\right\}",
    ),
    measure(
        "laplace",
        &[("s", Discount), ("e", Reward)],
        Total(Observable::Reward),
        r"«∫ ∞» \mathrm{e}^{-«factor s» «u»} «mean e» «du»",
    ),
    measure("reach", &[("t", Horizon), ("A", Target)], At(Observable::Hit), r"«Pr»\{«T A» «≤ t»\}"),
    measure("survival", &[("t", Horizon), ("A", Target)], At(Observable::NotHit), r"«Pr»\{«T A» «> t»\}"),
    measure(
        "first",
        &[("A", Target), ("B", Rival)],
        Average(Observable::Hit),
        r"«Pr»\{«T A» \le «T B» «and» «T A» < \infty\}",
    ),
    measure("until", UNTIL, At(Observable::Hit), r"«Pr»\{«holds A» «U» «holds B»\}"),
    measure("time_to", &[("A", Target)], Moment, r"«E»[«T A»]"),
    measure("time_to_moment", &[("k", Order), ("A", Target)], Moment, r"«E»[«T A»^{«value k»}]"),
    measure(
        "time_to_transform",
        &[("s", Discount), ("A", Target)],
        Average(Observable::Hit),
        r"«E»[\mathrm{e}^{-«factor s» «T A»}]",
    ),
    measure(
        "time_to_quantile",
        &[("p", Level), ("A", Target)],
        Quantile,
        r"\inf\{«u» : «Pr»\{«T A» \le «u»\} \ge «value p»\}",
    ),
    measure("life", &[("A", Target)], Life, r"«L»(«T A»)"),
    measure(
        "accumulated_until",
        &[("A", Target), ("e", Reward)],
        Total(Observable::Reward),
        r"«E»\left[«∫ A» «factor e» «du»\right]",
    ),
    measure(
        "frequency",
        &[("A", Set), ("B", Set)],
        Frequency,
        r"\lim_{«u» \to \infty} «E»[«N»_{«value A» \to «value B»}(«u»)] / «u»",
    ),
    measure("sojourn", &[("A", Set)], Sojourn, r"«E»[«S»_{«value A»}]"),
    measure("states", &[], States, r"\lvert «states» \rvert"),
    measure("probability", &[("A", Reward)], OfParts(Probability), r"«mean A»"),
    measure(
        "birnbaum",
        TIMED,
        OfParts(Importance(Birnbaum)),
        r"I^{\mathrm{B}}_{«value x»}(«value A»; «value t»«importance»)",
    ),
    measure("birnbaum", TIMELESS, OfParts(Importance(Birnbaum)), r"I^{\mathrm{B}}_{«value x»}(«value A»«importance»)"),
    measure(
        "criticality",
        TIMED,
        OfParts(Importance(Criticality)),
        r"I^{\mathrm{C}}_{«value x»}(«value A»; «value t»«importance»)",
    ),
    measure(
        "criticality",
        TIMELESS,
        OfParts(Importance(Criticality)),
        r"I^{\mathrm{C}}_{«value x»}(«value A»«importance»)",
    ),
    measure(
        "diagnostic",
        TIMED,
        OfParts(Importance(Diagnostic)),
        r"I^{\mathrm{D}}_{«value x»}(«value A»; «value t»«importance»)",
    ),
    measure(
        "diagnostic",
        TIMELESS,
        OfParts(Importance(Diagnostic)),
        r"I^{\mathrm{D}}_{«value x»}(«value A»«importance»)",
    ),
    measure(
        "raw",
        TIMED,
        OfParts(Importance(AchievementWorth)),
        r"\mathrm{RAW}_{«value x»}(«value A»; «value t»«importance»)",
    ),
    measure("raw", TIMELESS, OfParts(Importance(AchievementWorth)), r"\mathrm{RAW}_{«value x»}(«value A»«importance»)"),
    measure(
        "rrw",
        TIMED,
        OfParts(Importance(ReductionWorth)),
        r"\mathrm{RRW}_{«value x»}(«value A»; «value t»«importance»)",
    ),
    measure("rrw", TIMELESS, OfParts(Importance(ReductionWorth)), r"\mathrm{RRW}_{«value x»}(«value A»«importance»)"),
    measure("fussell_vesely", TIMED, OfParts(FussellVesely), r"I^{\mathrm{FV}}_{«value x»}(«value A»; «value t»«FV»)"),
    measure("fussell_vesely", TIMELESS, OfParts(FussellVesely), r"I^{\mathrm{FV}}_{«value x»}(«value A»«FV»)"),
    measure("given", &[("t", Horizon), ("A", Set), ("B", Set)], OfParts(Given), r"«Pr»\{«at A» \mid «at B»\}"),
    measure("given", &[("A", Set), ("B", Set)], OfParts(Given), r"«Pr»\{«holds A» \mid «holds B»\}"),
    measure("law_of", &[("t", Horizon), ("e", Reward)], OfParts(Law), r"«L»(«random e»)"),
    measure("law_of", &[("e", Reward)], OfParts(Law), r"«L»(«random e»)"),
    measure("signature", &[("i", Order), ("A", Set)], OfParts(Signature), r"s_{«value i»}(«value A»«signature»)"),
    measure("cut_sets", &[("A", Set)], OfParts(CutSets), r"\lvert «C A» \rvert"),
    measure(
        "cut_sets",
        &[("A", Set), ("k", Order)],
        OfParts(CutSets),
        r"\lvert \{C \in «C A» : \lvert C \rvert = «value k»\} \rvert",
    ),
    measure(
        "rare_event",
        &[("t", Horizon), ("A", Set)],
        OfParts(RareEvent),
        r"\sum_{C \in «C A»} \prod_{x \in C} «Pr»\{x(«value t»)\}",
    ),
    measure("rare_event", &[("A", Set)], OfParts(RareEvent), r"\sum_{C \in «C A»} \prod_{x \in C} «Pr»\{x\}"),
];

/// The further measures that PRISM's properties need. No user can write one, and no reader is shown one.
pub(super) const HIDDEN: &[Measure] = &[
    measure("#not_until", UNTIL, At(Observable::NotHit), ""),
    measure("#next", &[("e", Reward)], Next, ""),
    measure("#total_to_hit", &[("A", Target), ("e", Reward)], TotalToHit, ""),
    filter("#min", Filter::Least),
    filter("#max", Filter::Greatest),
    filter("#argmin", Filter::WhereLeast),
    filter("#argmax", Filter::WhereGreatest),
    filter("#count", Filter::Count),
    filter("#sum", Filter::Sum),
    filter("#avg", Filter::Mean),
    filter("#forall", Filter::All),
    filter("#exists", Filter::Any),
    filter("#first", Filter::First),
    filter("#state", Filter::Only),
    filter("#range", Filter::Common),
    filter("#print", Filter::ListingNonZero),
    filter("#printall", Filter::Listing),
];

const fn filter(name: &'static str, filter: Filter) -> Measure {
    measure(name, FILTERED, Filtered(filter), "")
}

/// The measure `at` with a time that may be infinite, which a structure asks of a model that has a limit.
pub const LIMIT: Measure = measure("at", &[("t", Horizon), ("e", Reward)], At(Observable::Reward), "");

const fn measure(
    name: &'static str,
    parameters: &'static [(&'static str, Role)],
    quantity: Quantity,
    tex: &'static str,
) -> Measure {
    Measure { name, parameters, quantity, tex }
}

/// What engineers call a measure, in small letters, and how it is written for the model `#`.
pub(super) const USUAL_NAMES: &[(&[&str], &str)] = &[
    (&["mttf", "mttff", "mtff", "mttdl", "mtta", "mean_life", "lifetime"], "#.time_to(down)"),
    (&["mtbf"], "1 / #.frequency(not down, down)"),
    (&["mttr", "mdt"], "#.sojourn(down)"),
    (&["mut"], "#.sojourn(not down)"),
    (&["availability"], "#.steady(not down)"),
    (&["unavailability", "pfd", "pfd_avg", "pfdavg", "stationary", "steady_state"], "#.steady(down)"),
    (&["pfh", "rocof"], "#.frequency(not down, down)"),
    (&["reliability"], "#.survival(t, down)"),
    (&["unreliability"], "#.reach(t, down)"),
    (&["transient"], "#.at(t, down)"),
    (&["fv"], "#.fussell_vesely(t, down, part)"),
];
