# The words of the reports. `{name}` stands for something that is filled in.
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
assumptions: Assumptions and remarks
differences: Errata and other differences
method: Method
continued: continued

match: match
agrees: agrees
proved: proved
rounding: rounding
erratum: erratum
mismatch: mismatch
headline_match: Everything that was checked is reproduced.
headline_rounding: Everything that was checked is reproduced, but for the paper's rounding.
headline_errata: Everything that was checked is reproduced, but for the differences below, which are all explained.
headline_mismatch: Some printed results are not reproduced, and nothing accounts for them.
printed_values: Printed values
checked: Checked
reproduced: Reproduced
rounded: Rounding
errata: Errata
mismatches: Mismatches
finding: "{where}, {cell}: printed {printed}, computed {computed}"
about_verdicts: >-
  A value is reproduced if it is within half a unit of its last printed digit. Rounding is a difference that the paper's
  way of rounding explains. An erratum is a print that is wrong and has been corrected. A mismatch is a difference that
  nothing accounts for.
about_estimates: Where a value is simulated, the print is allowed two half-widths beyond its last digit.
altered: Computed with {settings}, and therefore not compared with any print.
overview: Verdicts at a glance
paper: Paper
nothing_checked: Nothing to check.

where: Where
value: Value
printed: Printed
computed: Computed
corrected: Corrected
verdict: Verdict
measure: Measure
definition: Definition
runs: Runs
data: Data
least: least
greatest: greatest
about_tables: All values are computed from the model. A letter marks each one that the paper prints differently.
about_formulas: >-
  A formula is proved if exact arithmetic shows it to be the model's own function. One that agrees equals the model at
  seeded sample points.
derived: From the model
counterexample: For example, {failure}.
causes: "Slips that would give the print: {causes}."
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
estimates_note: A value with ± is a simulated estimate, with the half-width of its 95% interval.
for_settings: For {settings}.
in_units: In units of {scale}.
summary_caption: The range of each column over {runs} runs. All of them are in {file}.

printed_marker: printed
printed_caption: Rings mark the values that the paper prints, with a bar where their rounding shows.
nines_caption: The vertical scale is logarithmic in the distance from 1.
bands_caption: Bands and bars are the 95% intervals of simulated values.
simulated_caption: The values are simulated estimates.
left_out_caption: Points that the axes cannot show are left out.
diagram_caption: The states of the model {model}.
variables_caption: Each state shows {variables}.
failed_caption: Failed states are shaded.
clocks_caption: A dashed arrow is a clock, with the law of its time.
loops_caption: Staying in a state is not drawn.
too_large_to_draw: The model {model} is too large to draw.

case: Case
changes: Changes
none: none
continuous_time: in continuous time
discrete_time: in discrete time
states: States
variables: Variables
start: Start
labels: Labels
from: From
to: To
when: When
effect: Effect
rate: Rate
rate_or_clock: Rate or clock
probability: Probability
always: always
no_change: no change
after: after {law}
after_resumed: after {law}, resumed if interrupted
with_probability: with probability
with: with
for: for
if: if
else: else
and: and
or: or
not: not

about arithmetic: The measures are plain arithmetic.
about state count: States are counted by exploring the model from its start.
about GTH elimination: GTH elimination solves long-run and first-passage measures without subtracting, to a relative error of 10⁻⁹.
about iteration with error bounds: Iteration solves large chains until bounds from both sides agree to a relative 10⁻⁶.
about uniformization with squaring: Uniformization with squaring gives measures over time, to a relative error of 10⁻⁹.
about sparse uniformization: Sparse uniformization gives measures over time of large chains, to a relative error of 10⁻⁶.
about Markov regenerative process: With one general clock at a time, the model is solved as a Markov regenerative process, to a relative error of 10⁻⁸.
about large Markov regenerative process: A large model with one general clock at a time is solved as a Markov regenerative process, to a relative error of 10⁻⁶.
about simulation: Where there is no exact method, the model is simulated with a fixed seed, and each estimate has a 95% interval.
