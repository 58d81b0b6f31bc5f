# The words of the reports. `{name}` stands for something that is filled in.
# A phrase with `{count}` has its forms between bars: two as in English, or three as in Russian.
table: Table
tables: Tables
figure: Figure
figures: Figures
theorem: Theorem
formula: Formula
in_formulas: "among the formulas,"
formulas: Formulas
source: Source
verdicts: Verdicts
model: Model
parameters: Parameters
estimation: Fits to data
optimisation: Optimal designs
event_trees: Event trees
uncertainty: Uncertainty
assumptions: Assumptions and remarks
differences: Errata and other differences
method: Method
continued: continued
appendix_mark: A

match: match
agrees: agrees
proved: proved
rounding: rounding
erratum: erratum
mismatch: mismatch
inconclusive: inconclusive
compared: compared
for_values: for
headline_match: Everything that was checked is reproduced.
headline_rounding: Everything that was checked is reproduced, but for the paper's rounding.
headline_errata: Everything that was checked is reproduced, but for the differences below, which are all explained.
headline_mismatch: Some printed results are not reproduced, and nothing accounts for them.
headline_inconclusive: No printed result is refuted without explanation, but some could be neither confirmed nor refuted.
headline unexplained: One printed value differs from the computed one, and why is an open question.|{count} printed values differ from the computed ones, and why is an open question.
headline_compared: Everything that was checked as exact is reproduced. Results that are taken as approximate are only compared.
headline_only_compared: The printed results are taken as approximate, and are only compared.
printed_values: Printed values
checked: Checked
reproduced: Reproduced
rounded: Rounding
errata: Errata
mismatches: Mismatches
undecided: Inconclusive
unexplained: Unexplained
approximate: Compared
finding: "{where}, {cell}: printed {printed}, computed {computed}"
finding_sentence: "{where}: {cell} is printed as {printed}, and the model gives {computed}."
cell: "{measure} for {settings}"
summary mismatch: The model contradicts {what}
summary inconclusive: The computation can neither confirm nor refute {what}
summary erratum: Corrections are given for {what}
summary rounding: The paper's way of rounding explains {what}
summary unexplained: The cause of the difference is not known for {what}
summary compared: No more than a comparison is made for {what}
count_values: one value|{count} values
count_formulas: one formula|{count} formulas
count_in: "{count} in {where}"
all_in: all in {where}
caveat fitted: >-
  One match rests on parameters that the paper leaves out, and that were fitted to its printed values.|Of the matches,
  {count} rest on parameters that the paper leaves out, and that were fitted to those same values.
caveat extracted: >-
  One wrong formula was read from text extracted from the paper, so its slip may be the extraction's.|The {count} wrong
  formulas were read from text extracted from the paper, so a slip may be the extraction's.
about_verdicts: >-
  A value is reproduced if it is within half a unit of its last printed digit. Rounding is a difference that the paper's
  way of rounding explains. An erratum is a print that is wrong and has been corrected. A mismatch is a difference that
  nothing accounts for.
about_estimates: >-
  A simulated value reproduces a print only if its half-width is within a unit of the last digit, and the print is allowed two
  half-widths beyond that digit.
about_bounds: Where bounds are printed, a value is reproduced if it lies within the printed bounds.
about_mismatches: A mismatch is a difference that nothing accounts for.
about_inconclusive: A result is inconclusive if the computed value is not known well enough to confirm or to refute it.
about_compared: A result that is approximate or unexplained is only compared; its deviation is the print less the computed value, as a share of that value's size.
confirmed_digits: "Digits confirmed: {digits}."
unconfirmed_erratum: The print is wrong, but its correction cannot be confirmed.
unclear_formula: At most sample points, the measures in it are not known well enough to tell.
deviation: Deviation {deviation}.
far_deviation: The print is {deviation}.
times_too_small: "{times} times too small"
times_too_large: "{times} times too large"
largest_deviation: The largest deviation is {deviation}, at {point}.
altered: Computed with {settings}, and therefore not compared with any print.
overview: Verdicts at a glance
paper: Paper
nothing_checked: Nothing to check.
nothing_compared: Nothing was compared with the paper, because parameters were set.

where: Where
value: Value
printed: Printed
computed: Computed
lower_bound: Printed low
upper_bound: Printed high
deviation_column: Deviation
corrected: Corrected
verdict: Verdict
measure: Measure
definition: Definition
runs: Runs
data: Data
least: least
greatest: greatest
about_tables: All values are computed from the model. A letter marks each one that the paper prints differently, unless the print stands beside it.
as_above: As above.
about_formulas: >-
  A formula is proved if exact arithmetic shows it to be the model's own function. One that agrees equals the model at
  seeded sample points.
derived: From the model
counterexample: For example, {failure}.
causes: "Slips that would give the print: {causes}."
slip row: it was worked out from the rounded cells of its row
slip cut: its digits were cut off, not rounded
slip rounded: it was rounded to fewer digits and filled up with zeros
slip complement: it is 1 minus the value
slip reciprocal: it is the reciprocal of the value
slip power: it is {first} times the value
slip digits: the digits {first} and {second} are swapped
slip swapped_cell: it is swapped with {first}
slip other_cell: it is the value of {first}
slip parameter: "{first} was used for {second}"
slip shortfall: "its search stopped early or took another method: with this value, the log-likelihood is at least {first} below its maximum"
slip parameters: "{first} and {second} were swapped"
reason comma_thousands: It matches if its comma groups thousands.
reason point_thousands: It matches if its point groups thousands.
reason label_thousands: Its label {print} is read as a decimal, though the comma may group thousands.
reason percentage: It matches if it is read as a percentage.
reason another_print: Its erratum is for another print, {print}.
reason unproved: The computed value is an estimate that a second computation does not bear out.
reason equal_optima: Several designs are equally good, and the print may belong to another of them.
reason better_optimum: The print is better than the optimum that was found, and no proof covers the search.
reason wrong_correction: Its correction, {print}, does not match either.
needless_correction: The print is right, and needs no correction.
printed_formula: the printed formula
corrected_formula: the corrected formula
failure at: at {point} {failure}
failure differs: "{formula} gives {found}, and the model {expected}"
failure gap: "{formula} is off by {found}, where the model gives {expected}"
failure no_value: "{formula} has no value"
failure function: exact arithmetic shows that {formula} is not the model's function
about_unknowns: The paper does not state these parameters. Each is shown with the values at which all printed numbers that depend on it match.
parameter: Parameter
assumed: Assumed
fits: Fits
searched: Searched
interval: "{low} to {high}"
fits_from: at least {low}
fits_up_to: at most {high}
fits_everywhere: all that were searched
fits_nowhere: nothing
closest: the closest is {value}
jointly: jointly with {others}
cell_note: Printed {printed}, computed {computed} ({verdict}).
common_note: "{reason} The prints are, row by row: {prints}."
fewer_digits_note: Only the digits that are known are shown.
no_digit_note: No digit is known; the size is below {size}.
undecided_note: This rests on a comparison that the computed values leave open.
cut_caption: The prints are read as cut off, and not rounded.
up_caption: The prints are read as rounded away from zero.
commas_caption: In the paper, commas group thousands.
points_caption: In the paper, points group thousands.
unexplained_caption: The prints differ for a reason that is not known; {how_far}.
approximate_caption: The prints are taken as approximate; {how_far}.
largest: the largest deviation is {deviation}
farthest: the farthest is {deviation}
no_deviation_caption: The prints are only compared, and all agree to their digits.
some_approximate_caption: Prints with ≈ are only compared; {how_far}.
some_without_deviation_caption: Prints with ≈ are only compared, and those agree to their digits.
best_caption: The {best} value is in bold.
best_of_each_caption: The {best} value of each measure is in bold.
estimates_note: A value with ± is a simulated estimate, with the half-width of its 95% interval.
for_settings: For {settings}.
caption by: "{what} by {axes}"
caption against: "{what} against {axes}"
caption settings: "{what}, for {settings}"
caption measures: the measures
caption others: "{count} other measure|{count} other measures"
caption value: computed value of {what}
caption values: computed values of {what}
in_units: In units of {scale}.
summary_caption: The range of each column over {runs} runs. All of them are in {file}.

printed_marker: printed
on_the_right: "{name} (right axis)"
printed_caption: Rings mark the values that the paper prints, with a bar where their rounding shows.
nines_caption: The vertical scale is logarithmic in the distance from 1.
bands_caption: Bands and bars are the 95% intervals of simulated values.
only_bands_caption: Bands are the 95% intervals of simulated values.
only_bars_caption: Bars are the 95% intervals of simulated values.
whiskers_caption: Lines at the ends of the bars are the 95% intervals of simulated values.
between_caption: The band runs from {low} to {high}.
narrow_caption: The 95% intervals of simulated values are too narrow to show.
rings_caption: Rings mark the values that the paper prints.
nested_caption: Rings in one place are drawn around each other.
minimum_caption: A dashed line drops from the lowest computed point of a curve.
maximum_caption: A dashed line drops from the highest computed point of a curve.
unmarked_caption: The best point of a curve is not marked where the axes cannot show it.
cut_bars_caption: A bar with a break in it goes beyond the axis.
also_caption: The series {name} is for {settings}.
lowest: lowest
highest: highest
star_caption: A star marks the {best} computed value, {value}, at {place}.
stars_caption: A star marks the {best} computed value of each panel.
missed_jumps_caption: Lines join the computed points, and may miss jumps between them.
some_nines_caption: A vertical scale marked in nines is logarithmic in the distance from 1.
colour_nines_caption: The scale of colours is logarithmic in the distance from 1.
simulated_caption: The values are simulated estimates.
left_out_caption: Points that the axes cannot show are left out.
diagram_caption: States of the model {model}.
variables_caption: States are labelled by {variables}.
failed_caption: Failed states are shaded.
shaded_caption: Shaded states are those with {condition}.
absorbing_caption: Absorbing states are shaded.
start_caption: A dot marks the start.
drawn_for_caption: It is drawn for {settings}.
clocks_caption: A dashed arrow is a clock, with its time.
branches_caption: The probability of its outcome is in brackets.
laws_caption: Here {laws}.
loops_caption: Staying in a state is not drawn.
vanishing_caption: A state with a broken outline is left at once, in proportion to the weights on its arrows.
too_long_to_list: The model {model} is too long to list in full; its file is {file}.
too_large_to_draw: The model {model} is too large to draw.
no_values_to_draw: The model {model} is not drawn, since the spec gives some of its parameters no single value.
case_setting: the {axis} {case}
in_case: "{formula} for {case}"

case: Case
changes: Changes
parameter_value: Value
swept: Swept through
unit: Unit
none: none
continuous_time: in continuous time
discrete_time: in discrete time
states: States
variables: Variables
start: Start
labels: Labels
constants: Constants
rewards: Rewards
from: From
to: To
when: When
effect: Effect
rate: Rate
rate_or_clock: Rate or clock
timing: Timing
transition_name: Name
probability: Probability
always: always
no_change: no change
after: after {law}
after_resumed: after {law}, resumed if interrupted
at_once: at once, with weight {weight}
at_once_with_priority: at once, with weight {weight} and priority {priority}
with_probability: with probability
with: with
for: for
if: if
else: else
and: and
or: or
xor: xor
not: not
is_true: "true"
is_false: "false"
in_unit: "{name} ({unit})"

law exponential: Exp
law weibull: Weibull
law pareto: Pareto
law gamma: Gamma
law erlang: Erlang
law lognormal: Lognormal
law uniform: Uniform
law deterministic: Fixed
law normal: Normal
law loglogistic: Log-logistic
law inverse_gaussian: Inverse Gaussian
law poisson: Poisson
law binomial: Binomial
law geometric: Geometric
law beta: Beta
law gumbel: Gumbel
law triangular: Triangular
law loguniform: Log-uniform
law chi_squared: Chi-squared
law student: Student
law shifted: Shifted
law truncated: Truncated
law mixture: Mixture
law discrete: Discrete
law convolution: Sum
law empirical: Kaplan–Meier
law formula: Law
argument sd: "s.d. "
argument mean: "mean "
argument rate: "rate "
argument shape: "shape "
argument scale: "scale "
argument sigma: '$\sigma$ = '
argument mu: '$\mu$ = '
argument location: "location "
argument mode: "mode "
argument median: "median "
argument error_factor: "error factor "
argument df: "d.f. "
argument a: '$a$ = '
argument b: '$b$ = '
argument n: '$n$ = '
argument p: '$p$ = '
argument min: "from "
argument max: "to "
argument value: "at "

notation: Notation
symbol: Symbol
meaning: Meaning
key probability: The probability of $A$.
key mean: The mean of $x$.
key of_model: The same, in the model $m$.
key state: The state at time $t$.
key variable: The value of the model's variable $x$ at time $t$.
key limit: The long run. Where a model is periodic, this is the average over time.
key passage: The first time at which $A$ holds; ∞ if it never does.
key stay: The length of one stay in $A$, in the long run.
key jumps: The number of jumps from $A$ to another state in $B$, up to time $t$.
key firings: The rate at which the transitions named $x$ fire at time $t$. Its integral counts their firings.
key states: The number of reachable states.
key time: In a rate, a probability or a law, the time since the start.
key indicator: 1 if $A$ holds, and 0 otherwise.
key law: A random time with the distribution $F$.
key of_law: The distribution, survival, density, hazard and renewal functions of the law $d$.
key until: That $B$ holds at some time from $s$ to $t$, and $A$ until then.
key property: PRISM's operators for the probability of a path, a long-run probability and a mean reward. An index is a threshold, or =? for the value. Within them, X is next, F eventually, G always, U until, W unless and R release; C is a cumulative reward and I an instantaneous one. An exponent bounds the time.
key with: The value of $e$ when $x = a$.
key trials: The mean, a probability and the quantile of level $p$ over the uncertain parameters. Names in place of the index are the only ones that vary.
key optimum: The value of $e$ at the optimal design $b$.
key estimate: The value of $e$ at the estimate of the fit $w$, and the fitted law.
key standard_error: The standard error of $e$ under the fit $w$.
key limits: The lower and the upper likelihood-ratio limit of $e$, at the two-sided level $p$.
key criteria: The greatest log-likelihood of the fit $w$; Akaike's criterion, the same for small samples, and the Bayesian criterion.
key distances: The statistics $D$ of Kolmogorov and Smirnov, $A^2$ of Anderson and Darling, and $W^2$ of Cramér and von Mises.

about arithmetic: The measures are plain arithmetic.
about numerical integration of a law: A law without a closed form is tabulated, or its moments and transforms are integrated, to a relative error of 10⁻⁹.
about renewal equation: The renewal function solves the equation $M(t) = F(t) + \int_{0}^{t} M(t - u)\,\mathrm{d}F(u)$ on refined grids, to a relative error of 10⁻⁶.
about state count: States are counted by exploring the model from its start.
about GTH elimination: GTH elimination solves long-run and first-passage measures without subtracting, to a relative error of 10⁻⁹.
about iteration with error bounds: Iteration solves large chains until bounds from both sides agree to a relative 10⁻⁶.
about multilevel aggregation: Multilevel aggregation reaches the same accuracy sooner, with a bound on the error of every state.
about uniformization with squaring: Uniformization with squaring gives measures over time, to a relative error of 10⁻⁹.
about sparse uniformization: Sparse uniformization gives measures over time of large chains, to a relative error of 10⁻⁶.
about implicit steps: Long times are reached by implicit steps, each of which bounds its error in every state, to the same accuracy.
about Markov regenerative process: With one general clock at a time, the model is solved as a Markov regenerative process, to a relative error of 10⁻⁸.
about large Markov regenerative process: A large model with one general clock at a time is solved as a Markov regenerative process, to a relative error of 10⁻⁶.
about Erlang stages: An Erlang time is taken as exponential stages in a row.
about semi-Markov race: Of clocks that start together and stop one another, the winner is drawn at the start, with its time's conditional law.
about supplementary variables: With two general clocks at once, the integral equations in the remaining time of the older clock are solved by a Galerkin method, to a relative error of 10⁻⁶.
about uniformization of two sets: The law of the time in a set follows from uniformization, with the stays inside and outside it counted apart.
about tabulated life: The law of a model's life is tabulated from its survival function, by Chebyshev series in the cumulative hazard.
about truncation: A variable without an upper end is cut off where its tail no longer matters, to a relative error of 10⁻⁶.
about forward equations: Kolmogorov's forward equations are solved by a Galerkin method of high order, to a relative error of 10⁻⁶, or an absolute one of 10⁻²¹.
about Markov renewal equations: The Markov renewal equations are solved by a Galerkin method of high order, to a relative error of 10⁻⁶, or an absolute one of 10⁻²¹.
about importance sampling: Rare events are forced, and each path is weighted by its likelihood.
about simulation: Where there is no exact method, the model is simulated with a fixed seed, and each estimate has a 95% interval.
about adaptive quadrature: Integrals are taken by adaptive Gauss–Kronrod quadrature, to a relative error of 10⁻⁹.
about summation of a series: Infinite sums are taken to a relative error of 10⁻⁹.
about search of whole numbers: Whole numbers are tried one by one, and those that are left out are excluded by bounds over their range.
about dynamic programming: Designs in stages are found by dynamic programming, which leaves out only those that others beat.
about branch and bound: Bounds over intervals exclude every design but the best and its next surroundings.
about choice among equal optima: Where several designs are equally good, one of them is shown.
about global search for a value: Extreme values are sought over the whole range, to a relative error of 10⁻⁹.
about global search for a place: The place of an optimum is sought over the whole range, to a relative error of 10⁻⁶.
about quasi-Monte Carlo trials: Uncertain parameters are sampled at scrambled Sobol points, in 64 independent groups whose scatter gives the half-width of a 95% confidence interval.
about cross-entropy importance sampling: Rare events and heavy tails are sampled more often than they occur, from a mixture that the cross-entropy method finds, and each trial is weighted by its likelihood ratio.
about maximum likelihood: Estimates are those of maximum likelihood. The maximum is searched for, and not proved to be the highest, and it is placed to a relative error of 10⁻⁶. Standard errors are from the observed information, and limits are by likelihood ratio.
about automatic differentiation: Derivatives of arithmetic and of laws follow from the rules of differentiation, with bounds on their rounding.
about root bracketing: The least root is bracketed, to a relative error of 10⁻⁹.
about extrapolated differences: Derivatives are extrapolated from differences, to a relative error of 10⁻⁶.

# Fault trees, block diagrams and networks.
a_fault_tree: a fault tree
a_block_diagram: a block diagram
a_network: a network
read_from: "It is read from {files}. Basic events: {events}; gates: {gates}."
gates: Gates
gate: Gate
gate_type: Type
inputs: Inputs
description: Description
gate and: AND
gate or: OR
gate xor: XOR
gate not: NOT
gate at least: at least {count} of
gate same: same as
gate condition: condition
part: Part
part_data: Data
datum probability: fails with probability {value}
datum reliability: works with probability {value}
datum rate: failure rate {value}
datum life: life {value}
datum repair: repair rate {value}
datum repair_time: repair time {value}
datum at_first: down at first with probability {value}
datum tested_every: tested every {value}
datum first_test: first at {value}
datum dormancy: dormancy {value}
datum triggered_by: also failed by {value}
datum between: joins the nodes {value}
datum directed: leads one way, {value}
datum node: is node {value}
datum capacity: capacity {value}
datum levels: levels {value}
datum probabilities: probabilities of the levels {value}
column probability: Probability of failure
column reliability: Probability of working
column rate: Failure rate
column life: Life
column repair: Repair rate
column repair_time: Repair time
column at_first: Down at first
column tested_every: Test interval
column first_test: First test
column dormancy: Dormancy
column triggered_by: Also failed by
column between: Nodes
column directed: From and to
column node: Node
column capacity: Capacity
column levels: Levels
column probabilities: Probabilities of the levels
group beta: "Common causes of {parts}: a beta factor of {factors}."
group mgl: "Common causes of {parts}: multiple Greek letters {factors}."
group alpha: "Common causes of {parts}: alpha factors {factors}."
group phi: "Common causes of {parts}: phi factors {factors}."
in_sequence: "These can fail only in this order: {parts}."
exclusive: "Only one of these can fail: {parts}."
at_least: at least
of: of
all_connected: all connected
function connected: connected
function flow: flow
function pand: PAND
function por: POR
function spare: SPARE
alone: "{part} alone"
common_cause: CCF({parts})
in_model: in the model {model}
failure top: the top event
failure system: system failure
failure event: the event {event}
failure loss: the loss of {event}
tree_caption: Fault tree of {failure}{in_model}.
blocks_caption: Block diagram of {model}, for {failure}.
network_caption: The network {model}.
sheet_caption: Sheet {index} of {count}.
on_sheet: sheet {index}
failure_numbers_caption: A number is the probability of its event.
working_numbers_caption: A number is the probability that its block works.
common_number_caption: Every block works with probability {probability}.
repeated_event_caption: An event with a shaded circle stands in several places.
repeated_block_caption: A shaded block stands in several places.
transfer_caption: A triangle below a box leads to the gate that has the same number.
negation_caption: A small circle on a line negates the event below it.
exclusive_caption: An OR gate with a second arc is an exclusive OR.
priority_caption: A gate with a triangle in it minds the order of failures, from the left.
spare_caption: SPARE takes its inputs into use from the left.
trigger_caption: The first input of FDEP fails the others.
sequence_caption: The inputs of SEQ fail only from the left.
exclusion_caption: Only one input of MUTEX fails.
hidden_causes_caption: Common causes are not drawn; a block's number includes them.
causes_caption: CCF is a common cause of the parts in its brackets, and a part alone is its failure by itself.
sum_caption: Σ is a condition on a weighted sum.
capacity_caption: A capacity is in brackets.
terminals_caption: Terminals are shaded.
at_time_caption: Probabilities are at time {time}.
mean_caption: Probabilities are means over the time from 0 to {time}.
periodic_caption: Probabilities are long-run means over the common period of the tests, {time}.
long_run_caption: Probabilities are those of the long run.
here_caption: For {settings}.
too_large_to_show: The model {model} is too large to draw, or is no arrangement of gates.
not_ranked: The cut sets and importances of the model {model} are not listed.
cut_set: Cut set
order: Order
share: Share, %
running_share: Cumulative, %
failure_probability: Probability of failure
Birnbaum: Birnbaum
Criticality: Criticality
Diagnostic: Diagnostic
FV: Fussell–Vesely
cut_sets_caption: Minimal cut sets of {failure}{in_model}.
leading_cut_sets_caption: The likeliest of the {count} minimal cut sets of {failure}{in_model}.
parted_tie_caption: Further sets are as likely as the last.
all_sets_filed_caption: The table's CSV file has them all.
some_sets_filed_caption: The table's CSV file has {filed} of them.
shares_caption: Shares are of the sum over all sets, {sum}; the exact probability is {exact}.
importances_caption: Importances for {failure}{in_model}, whose probability is {exact}. RAW and RRW are the risk achievement and reduction worths.
no_fussell_vesely_caption: The Fussell–Vesely importance is given only for a coherent failure of moderate size.
conditional_caption: Under a dynamic gate, each measure is conditional on finding the part failed or working, which tells of other parts too.
most_critical_caption: These are the most critical of {count} events; the table's CSV file has them all.
unranked_caption: Some events under dynamic gates are left out.
criticality_caption: "The most critical parts for {failure}{in_model}: the share of its probability that would go if a part never failed."
conditional_criticality_caption: "The most critical parts for {failure}{in_model}: the share by which its conditional probability is lower where a part is found working."
key member: That the part, gate or label $A$ holds at time $t$. An event holds once it has failed, and a block while it works.
key importance: The Birnbaum, criticality and diagnostic importance of the part $x$, for a failure at a time. RAW and RRW are its risk achievement and reduction worths.
key fussell_vesely: "The Fussell–Vesely importance of the part $x$: the probability that some minimal cut set with $x$ has failed, over that of the failure."
key signature: "The signature: the probability that failure number $i$ among the parts, in random order, brings $A$."
key law_of: The law of the random variable $X$.
key cut_sets: The minimal cut sets of $A$.
about decision diagram: Conditions on independent parts are evaluated on binary decision diagrams, without subtracting, to a relative error of 10⁻¹².

# Units, in the form after 1 and in that after any other number.
hours: h
unit second: second|seconds
unit minute: minute|minutes
unit hour: hour|hours
unit day: day|days
unit week: week|weeks
unit month: month|months
unit year: year|years
side in year: years

# Requirements.
requirements: Requirements
requirement: Requirement
actual: Value
limit: Limit
margin: Margin
met: met
broken: broken
requirements all met: Every requirement is met.
requirements broken: "{count} requirement is broken.|{count} requirements are broken."
requirements inconclusive: "{count} requirement could not be decided.|{count} requirements could not be decided."
requirements met: "{count} is met.|{count} are met."
requirements left out: "{count} row with a wider margin is left out.|{count} rows with wider margins are left out."
about_requirements: >-
  A requirement counts once for each case. It is met or broken only if that holds for every value within the error bounds.
  The margin is the distance from the limit as a share of the limit, and is negative on the wrong side of it.

# Tables of data.
data table: "The data {table} have {rows}, with the columns {columns}."
data table of a file: "The data {table} are read from {file}, and have {rows}, with the columns {columns}."
data rows: "{count} row|{count} rows"
design minimum: The design {design} minimises {objective}.
design maximum: The design {design} maximises {objective}.
design constrained: It meets the constraints below.
design reaches minimum: The least value is {value}.
design reaches maximum: The greatest value is {value}.
design proved: It is proved that no design is better.
design searched: The design was found by search, and is not proved to be the best.
design variable: Variable
design range: Range
design value: Optimal value
design constraint: Constraint
design slack: Slack
design binds: Status
design binding: binding
design for: "{statement} for {loops}"
fit of a law: The fit {fit} is that of the law {law} to the data {data}.
fit of a likelihood: The fit {fit} maximises the log-likelihood {loglik}.
fit reads: Its rows are read with {readings}.
fit keeps: Only rows with {condition} count.
fit at: The values are for {values}.
fit law: Fitted law
fit data: Data
fit time: Time
fit share: Share failed (%)
plot on Weibull paper: The fit {fit}, on Weibull paper.
plot on Normal paper: The fit {fit}, on normal probability paper.
plot on Logistic paper: The fit {fit}, on logistic paper.
plot on Gumbel paper: The fit {fit}, on Gumbel paper.
fit markers: "The markers assume no law: they are the middles of the steps of Kaplan and Meier's estimate, or Turnbull's estimate for intervals."
fit band: The band holds the 95% likelihood-ratio limits at each time.
fit thinned: The markers are thinned.
fit reaches: The log-likelihood is {loglik}, and AIC is {aic}.
fit estimate: Estimate
fit error: Standard error
fit lower: Lower 95% limit
fit upper: Upper 95% limit

# Uncertainty, tornado charts and event trees.
uncertain inputs: Each trial draws these anew. Where nothing is drawn, each has the value of its parameter, or else its mean.
uncertain results: The trials give these means and percentiles. A dash stands for a value that they cannot fix.
uncertain law: Distribution
uncertain factor: factor on {part}
uncertain result: Result
uncertain where: Conditions
uncertain only: draws of {names} alone
uncertain mean: Mean
uncertain 5: 5%
uncertain 50: Median
uncertain 95: 95%
uncertain distribution: The distribution of {result} over the uncertain parameters, from its 1% to its 99% point.
uncertain curve: Distribution function
uncertain points: 5%, 50% and 95% points
uncertain share: Cumulative probability
tornado caption: The value of {result} when one uncertain parameter is at its 5% or its 95% point, and all others have their point values.
tornado low: 5% point
tornado high: 95% point
tornado caption by: The value of {result} when one parameter is {percent}% lower or higher.
tornado low by: −{percent}%
tornado high by: +{percent}%
tornado more: "Further parameters, whose bars are no longer, are left out: {count}."
tree of a model: The event tree of {model}.
tree of an initiator: The event tree of the initiating event {initiator}.
tree starts: The initiating event has the frequency {frequency}.
tree time: the time {time}
tree conditional: The probabilities are conditional on the initiating event, and allow for the events that the branches share.
tree drawn: Each row is one sequence.
tree sequence: No.
tree path: Path
tree end: End state
tree probability: Probability
tree frequency: Frequency
tree yes: "yes"
tree no: "no"
