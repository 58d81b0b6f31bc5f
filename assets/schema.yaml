# The JSON Schema of a spec, which `relitab schema` prints. The reference takes its keys from here, and ends a description
# at "Default:".
$schema: http://json-schema.org/draft-07/schema#
title: relitab spec
type: object
required: [spec]
additionalProperties: false
properties:
  spec: {enum: [1, "1"], description: "The version of the format, which is 1. It is the only key that a spec must have."}
  title: {$ref: '#/definitions/text', description: "The title of the appendix."}
  source: {$ref: '#/definitions/text', description: "The citation of the paper or the handbook that the spec follows."}
  notes: {$ref: '#/definitions/expression', description: "A list of assumptions and remarks, which the appendix prints."}
  include: {$ref: '#/definitions/expression', description: "A list of other specs. This one takes over their parameters, cases, data, models, fits, optima, uncertain names, notation and units."}
  notation: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "A map from a name to the text that shows it in reports. Mathematics is TeX between dollar signs."}
  units: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "A map from a name to the unit that reports print beside it. It converts nothing."}
  parameters: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from a name to an expression. A name with arguments, such as `R(t)`, defines a function."}
  cases: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/cases'}, description: "A map from an axis to its cases. Each case is a named set of parameters. The cases may also be the rows of a table."}
  data: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/input'}, description: "A map from a name to a table, whose columns are then lists such as `field.time`."}
  models: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/model'}, description: "A map from a name to a model: a Markov chain, a fault tree or a block diagram."}
  fits: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/fit'}, description: "A map from a name to a distribution or a likelihood that is fitted to data."}
  uncertain: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/draw'}, description: "A map from a name to the distribution from which trials draw it."}
  optima: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/optimum'}, description: "A map from a name to a design that is optimised under constraints."}
  simulation: {$ref: '#/definitions/simulation', description: "The settings of all simulations and trials of the spec."}
  experiments: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/experiment'}, description: "A map from a name to an experiment, which computes some measures for each run of a sweep."}
  formulas: {type: [array, "null"], items: {$ref: '#/definitions/formula'}, description: "A list of the formulas that the paper prints, each of which is checked against the model."}
  extracted: {type: boolean, description: "Whether the formulas come from text that a program extracted from the paper, so that a slip may not be the author's. Default: false."}
  unknowns: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "A map from a parameter that the paper leaves out to the interval in which `recover` searches for it."}
  tables: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/table'}, description: "A map from a title to a table of the appendix. Default: a table for each experiment."}
  figures: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/figure'}, description: "A map from a title to a figure of the appendix."}
  diagrams: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/diagram'}, description: "A map from a title to a state diagram, or to the drawing of a structure. Default: a diagram for each small model."}
  values: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/quoted'}, description: "A map from a name to a number that running text can quote. A paper's printed table belongs under `published` in an experiment."}
  locale: {enum: [en, ru], description: "The language of the reports. Default: en."}
  artwork: {$ref: '#/definitions/artwork', description: "The size and the colours of all pictures."}
  formats: {$ref: '#/definitions/expression', description: "A list of further formats of the appendix: any of `docx`, `typst` and `xlsx`."}
definitions:
  text: {type: [string, number, boolean]}
  expression: {type: [string, number, boolean, array]}
  cases:
    anyOf:
      - {type: object, additionalProperties: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Parameter to expression."}}
      - {$ref: '#/definitions/input'}
  parts: {anyOf: [{type: [object, "null"], additionalProperties: {$ref: '#/definitions/part'}}, {$ref: '#/definitions/input'}]}
  gate:
    anyOf:
      - {$ref: '#/definitions/expression'}
      - type: object
        required: [of]
        additionalProperties: false
        properties:
          of: {$ref: '#/definitions/expression', description: "The condition of the gate."}
          description: {$ref: '#/definitions/text', description: "What the gate means, in words for the report."}
  input:
    type: object
    additionalProperties: false
    properties:
      file: {$ref: '#/definitions/text', description: "A CSV file or a workbook. Its path starts from the spec's folder."}
      sheet: {$ref: '#/definitions/text', description: "The sheet to read, if the workbook has several."}
      values: {$ref: '#/definitions/text', description: "The table itself, typed into the spec."}
      columns: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "A map from a heading to its new name. The name `-` skips a column."}
      decimal: {enum: [point, comma], description: "The decimal mark, for a table in which a number such as 8,760 could be read in two ways."}
  quoted: {anyOf: [{$ref: '#/definitions/text'}, {$ref: '#/definitions/value'}]}
  model:
    type: [object, "null"]
    additionalProperties: false
    properties:
      time: {enum: [continuous, discrete], description: "Whether the chain moves in continuous time, with rates, or in steps, with probabilities. Default: continuous."}
      variables: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/variable'}, description: "A map from each state variable to its range of whole numbers, such as `0..n`, or to a family of variables."}
      states: {type: [array, "null"], items: {$ref: '#/definitions/text'}, description: "The names of the states, in place of `variables`. Each name can be used as a condition."}
      prism: {$ref: '#/definitions/text', description: "A PRISM file that holds the whole model. Its path starts from the spec's folder."}
      properties: {$ref: '#/definitions/text', description: "The property file that goes with `prism`."}
      initial: {anyOf: [{type: [string, number, boolean, object, "null"]}, {type: array, items: {$ref: '#/definitions/start'}}], description: "The initial state: the name of a state, a map of values or of probabilities, or a list of initial states. Default: the first state, or each variable at its lowest value."}
      transitions: {type: [array, "null"], items: {$ref: '#/definitions/transition'}, description: "A list of the ways in which the state can change."}
      matrix: {type: [array, "null"], items: {$ref: '#/definitions/expression'}, description: "The rows of the generator or of the transition matrix, beside `states`. An entry `rest` on the diagonal is inferred."}
      events: {$ref: '#/definitions/parts', description: "The basic events of a fault tree, as a map or a table. An event is true once it has failed."}
      gates: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/gate'}, description: "A map from each gate of a fault tree to its condition over events and other gates."}
      blocks: {$ref: '#/definitions/parts', description: "The blocks of a reliability block diagram or a network, as a map or a table. A block is true while it works."}
      event_tree: {$ref: '#/definitions/event_tree', description: "The event tree that follows an initiating event. Each of its ends becomes a condition."}
      common_cause: {type: [array, "null"], items: {$ref: '#/definitions/group'}, description: "A list of the groups of parts that fail of common causes."}
      sequences: {type: [array, "null"], items: {$ref: '#/definitions/expression'}, description: "Lists of events or gates that can fail only in the order in which they are listed."}
      open_psa: {$ref: '#/definitions/expression', description: "An Open-PSA file, or a list of them, that holds the whole model."}
      galileo: {$ref: '#/definitions/text', description: "A Galileo file that holds a whole dynamic fault tree."}
      labels: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from a name to an expression over the state, for use in transitions and measures."}
  variable:
    anyOf:
      - {$ref: '#/definitions/text'}
      - type: object
        required: [for, in]
        additionalProperties: false
        properties:
          for: {$ref: '#/definitions/expression', description: "The loop that gives the family a variable for each index."}
          in: {$ref: '#/definitions/text', description: "The range of each member."}
  start:
    type: object
    additionalProperties: false
    properties:
      for: {$ref: '#/definitions/expression', description: "The loop that gives an initial state for each index."}
      probability: {$ref: '#/definitions/expression', description: "The probability of starting in this state."}
      state: {type: [string, number, boolean, object, "null"], description: "The name of the state, or the values of its variables."}
  part:
    type: [object, "null"]
    additionalProperties: false
    properties:
      for: {$ref: '#/definitions/expression', description: "The loop that makes a family of parts, with one for each index."}
      probability: {$ref: '#/definitions/expression', description: "The probability that an event has happened."}
      reliability: {$ref: '#/definitions/expression', description: "The probability that a block works."}
      rate: {$ref: '#/definitions/expression', description: "The constant failure rate of the part."}
      levels: {$ref: '#/definitions/expression', description: "The values that a multi-state block can take."}
      probabilities: {$ref: '#/definitions/expression', description: "The probability of each of those levels."}
      life: {$ref: '#/definitions/expression', description: "The distribution of the part's time to failure, in place of a rate."}
      repair: {$ref: '#/definitions/expression', description: "The repair rate, or the distribution of the repair time. Default: no repair."}
      tested_every: {$ref: '#/definitions/expression', description: "The interval between proof tests. A failure stays hidden until the next test."}
      first_test: {$ref: '#/definitions/expression', description: "The time of the first proof test. Default: one interval."}
      error_factor: {$ref: '#/definitions/expression', description: "Makes the probability or the rate uncertain: lognormal with that mean, and with this ratio of its 95% point to its median."}
      dormancy: {$ref: '#/definitions/expression', description: "The share of its failure rate that a spare has while it waits: 0 for a cold spare, and 1 for a hot one. Default: 1."}
      triggered_by: {$ref: '#/definitions/expression', description: "A condition that fails the event when it turns true (a functional dependency)."}
      between: {$ref: '#/definitions/expression', description: "The two nodes that the block joins, as an edge of a network."}
      node: {$ref: '#/definitions/expression', description: "The node of a network that the block is."}
      capacity: {$ref: '#/definitions/expression', description: "The most that can flow along an edge. Default: 1."}
      description: {$ref: '#/definitions/text', description: "What the part is, in words for the report."}
      directed: {type: boolean, description: "Whether an edge leads only from its first node to its second. Default: false."}
  group:
    type: [object, "null"]
    additionalProperties: false
    properties:
      members: {$ref: '#/definitions/expression', description: "The parts and families of the group, which must have equal data."}
      beta: {$ref: '#/definitions/expression', description: "The share of each member's failures that fails all members, in the beta-factor model."}
      mgl: {$ref: '#/definitions/expression', description: "The parameters β, γ, … of the multiple Greek letter model."}
      alpha: {$ref: '#/definitions/expression', description: "The alpha factors, from that of single failures on."}
      phi: {$ref: '#/definitions/expression', description: "The share of each subset of one, two or more members, in the phi-factor model."}
  transition:
    type: [object, "null"]
    additionalProperties: false
    properties:
      from: {$ref: '#/definitions/expression', description: "The named state, or a list of them, that the transition leaves."}
      for: {$ref: '#/definitions/expression', description: "The loop, or several between commas, that gives a transition for each index."}
      when: {$ref: '#/definitions/expression', description: "The guard: the condition under which the transition can fire. Default: always."}
      rate: {$ref: '#/definitions/expression', description: "The rate of the transition, in continuous time. Its time is then exponential."}
      probability: {$ref: '#/definitions/expression', description: "The probability of the transition in one step, in discrete time."}
      after: {$ref: '#/definitions/expression', description: "The distribution of the time after which the transition fires, in place of a rate. It makes the transition a clock."}
      name: {$ref: '#/definitions/expression', description: "The name by which `firings` counts the transition."}
      weight: {$ref: '#/definitions/expression', description: "Makes the transition immediate. It then fires with this weight, among the immediate ones that are enabled."}
      priority: {$ref: '#/definitions/expression', description: "The priority of an immediate transition. Only those with the highest priority compete. Default: 1."}
      resume: {type: boolean, description: "Whether a time under `after` that is interrupted goes on later from where it was, and does not start again. Default: false."}
      branches: {type: [array, "null"], items: {$ref: '#/definitions/branch'}, description: "A list of outcomes, each with its probability, in place of `set` or `to`."}
      set: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from a variable to its new value. Every value reads the old state."}
      to: {$ref: '#/definitions/text', description: "The named state to which the transition leads."}
  branch:
    type: [object, "null"]
    required: [probability]
    additionalProperties: false
    properties:
      probability: {$ref: '#/definitions/expression', description: "The probability of this outcome. What the branches leave over changes nothing."}
      set: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from a variable to its new value."}
      to: {$ref: '#/definitions/text', description: "The named state to which the branch leads."}
  experiment:
    type: [object, "null"]
    required: [measures]
    additionalProperties: false
    properties:
      sweep: {description: "A map from each axis to its values, or one line as a paper has it. Each combination of values is a run. Default: one run."}
      measures: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from a name to the expression that each run computes."}
      published: {type: [array, "null"], items: {$ref: '#/definitions/published'}, description: "A list of the tables that the paper prints. Each of their cells gets a verdict."}
      require: {$ref: '#/definitions/expression', description: "A list of conditions that every run must meet."}
      errata: {type: [array, "null"], items: {$ref: '#/definitions/erratum'}, description: "A list of the printed values that are known to be wrong."}
      simulation: {$ref: '#/definitions/simulation', description: "Settings that override those of the spec, key by key."}
  published:
    type: [object, "null"]
    required: [where]
    additionalProperties: false
    properties:
      where: {$ref: '#/definitions/text', description: "The place of the table in the paper."}
      caption: {$ref: '#/definitions/text', description: "The caption of the rebuilt table."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "The values of the axes that are the same for all cells."}
      measure: {$ref: '#/definitions/text', description: "The measure of all cells, if the table has only one."}
      values: {$ref: '#/definitions/text', description: "The table, pasted as the paper prints it."}
      file: {$ref: '#/definitions/text', description: "A text file or a workbook that holds the table, in place of `values`."}
      sheet: {$ref: '#/definitions/text', description: "The sheet to read, if the workbook has several."}
      decimal: {enum: [point, comma], description: "The decimal mark. The other sign then groups thousands."}
      rounding: {enum: [nearest, cut, up], description: "How the paper rounds: to the `nearest`, `cut` towards zero, or `up` away from it. Default: nearest."}
      approximate: {type: boolean, description: "Whether the paper's own results are approximate. They then get a deviation in place of a verdict. Default: false."}
      unexplained: {type: boolean, description: "Whether the results differ for a reason that is not known. They then get a deviation in place of a verdict. Default: false."}
      down: {$ref: '#/definitions/expression', description: "The axes that label the rows. The word `measure` may be among them."}
      across: {$ref: '#/definitions/expression', description: "The axes that label the columns. The word `measure` may be among them."}
      groups: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from a heading to the measures under it."}
      scale: {description: "A factor that the cells leave out, or a map from each measure to its factor. Default: 1."}
  erratum:
    type: [object, "null"]
    required: [measure, printed, correct, reason]
    additionalProperties: false
    properties:
      where: {$ref: '#/definitions/text', description: "The place in the paper, if the value is printed more than once."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "The value of each axis at the wrong cell."}
      measure: {$ref: '#/definitions/text', description: "The measure of the wrong cell."}
      printed: {$ref: '#/definitions/text', description: "The cell as the paper prints it."}
      correct: {$ref: '#/definitions/text', description: "The right value, without the table's scale."}
      reason: {$ref: '#/definitions/text', description: "What went wrong, in words for the report."}
  simulation:
    type: [object, "null"]
    additionalProperties: false
    properties:
      seed: {$ref: '#/definitions/text', description: "The seed of the random numbers. The same seed gives the same results. Default: 1."}
      relative_error: {$ref: '#/definitions/text', description: "The half-width of the 95% interval that a value is to reach, as a share of that value. Default: 0.01."}
      absolute_error: {$ref: '#/definitions/text', description: "A half-width that is good enough whatever the value. Default: 0."}
      max_events: {$ref: '#/definitions/text', description: "The most events that are simulated for one value. Default: 1e9."}
      trials: {$ref: '#/definitions/text', description: "The number of trials of uncertain parameters, in place of a half-width to reach."}
      force: {type: boolean, description: "Whether the measures that have an exact method are simulated too, as a cross-check. Default: false."}
  draw:
    anyOf:
      - {$ref: '#/definitions/expression'}
      - type: object
        additionalProperties: false
        required: [for, law]
        properties:
          for: {$ref: '#/definitions/expression', description: "The loop that gives an independent draw for each index."}
          law: {$ref: '#/definitions/expression', description: "The distribution of each draw."}
  event_tree:
    type: object
    additionalProperties: false
    required: [if, then, else]
    properties:
      frequency: {$ref: '#/definitions/expression', description: "The frequency of the initiating event. It stands at the root of the tree."}
      if: {$ref: '#/definitions/expression', description: "The condition that the fork asks."}
      then: {anyOf: [{$ref: '#/definitions/text'}, {$ref: '#/definitions/event_tree'}], description: "The end, or the next fork, where the condition holds."}
      else: {anyOf: [{$ref: '#/definitions/text'}, {$ref: '#/definitions/event_tree'}], description: "The end, or the next fork, where the condition does not hold."}
  fit:
    type: object
    additionalProperties: false
    properties:
      law: {$ref: '#/definitions/expression', description: "The name of a family such as `weibull`, or a distribution with its arguments."}
      loglik: {$ref: '#/definitions/expression', description: "A log-likelihood of your own, in place of `law` and `data`."}
      data: {$ref: '#/definitions/expression', description: "The name of a table of data, or a list of failure times."}
      time: {$ref: '#/definitions/expression', description: "A row's age at failure, or at the end of observation. Default: the column `time`."}
      failed: {$ref: '#/definitions/expression', description: "Whether the units of a row failed, and were not suspended. Default: the column `failed`, or else all failed."}
      low: {$ref: '#/definitions/expression', description: "The start of the interval in which the units of a row failed. Default: the column `low`."}
      high: {$ref: '#/definitions/expression', description: "The end of that interval, which is `inf` if they still worked. Default: the column `high`."}
      count: {$ref: '#/definitions/expression', description: "The number of units in a row. Default: the column `count`, or else 1."}
      entry: {$ref: '#/definitions/expression', description: "The age at which observation began (left truncation). Default: the column `entry`, or else 0."}
      where: {$ref: '#/definitions/expression', description: "The condition that a row must meet to be kept. Default: all rows."}
      size: {$ref: '#/definitions/expression', description: "The number of observations, for `aicc` and `bic`. Default: the number of units."}
      over: {type: object, additionalProperties: {$ref: '#/definitions/text'}, description: "A map from each variable that is estimated to its range. Default: the arguments of the family."}
  optimum:
    type: object
    additionalProperties: false
    properties:
      minimise: {$ref: '#/definitions/expression', description: "The objective that is to be least."}
      maximise: {$ref: '#/definitions/expression', description: "The objective that is to be greatest."}
      minimize: {$ref: '#/definitions/expression', description: "Another spelling of `minimise`."}
      maximize: {$ref: '#/definitions/expression', description: "Another spelling of `maximise`."}
      over: {type: object, additionalProperties: {type: [string, object]}, description: "A map from each variable to its range, such as `10..1000` or `whole 1..5`, or to a family of variables."}
      subject_to: {anyOf: [{type: [string, object, "null"]}, {type: array, items: {$ref: '#/definitions/constraint'}}], description: "A list of the conditions that the design must meet."}
  constraint:
    anyOf:
      - {$ref: '#/definitions/text'}
      - type: object
        required: [for, holds]
        additionalProperties: false
        properties:
          for: {$ref: '#/definitions/expression', description: "The loop that gives a constraint for each index."}
          holds: {$ref: '#/definitions/expression', description: "The condition that must hold for each index."}
  formula:
    type: [object, "null"]
    required: [where, of, printed]
    additionalProperties: false
    properties:
      where: {$ref: '#/definitions/text', description: "The place of the formula in the paper."}
      of: {$ref: '#/definitions/expression', description: "The expression that the formula claims to equal, which is mostly a measure."}
      symbols: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from each symbol to the interval, or the list of values, over which the formula is checked."}
      with: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Abbreviations that hold in this formula alone."}
      printed: {$ref: '#/definitions/expression', description: "The formula as the paper prints it."}
      corrected: {$ref: '#/definitions/expression', description: "The right formula, if the printed one is wrong."}
      approximate: {type: boolean, description: "Whether the paper writes it with ≈. It then gets its largest deviation in place of a verdict. Default: false."}
      reason: {$ref: '#/definitions/text', description: "What is wrong with the printed formula, in words for the report."}
  table:
    type: [object, "null"]
    additionalProperties: false
    properties:
      experiment: {$ref: '#/definitions/text', description: "The experiment that the table shows. Default: the only one."}
      caption: {$ref: '#/definitions/text', description: "The caption of the table. Default: what is shown against what."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from an axis to the value or the values to keep."}
      measures: {$ref: '#/definitions/expression', description: "The measures to show. Default: all."}
      digits: {description: "The significant digits, or a map from each measure to its own. Default: 6."}
      decimals: {description: "The decimal places in place of `digits`, or a map from each measure to its own."}
      down: {$ref: '#/definitions/expression', description: "The axes that label the rows. The word `measure` may be among them."}
      across: {$ref: '#/definitions/expression', description: "The axes that label the columns. The word `measure` may be among them. Default: the measures."}
      groups: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from a heading to the measures under it."}
      scale: {description: "A factor that the cells leave out, or a map from each measure to its factor. Default: 1."}
      best: {enum: [minimum, maximum], description: "Sets the least or the greatest cell of each measure in bold."}
      sort: {$ref: '#/definitions/text', description: "The measure by which the rows ascend."}
  figure:
    type: [object, "null"]
    additionalProperties: false
    properties:
      experiment: {$ref: '#/definitions/text', description: "The experiment that the figure shows. Default: the only one."}
      caption: {$ref: '#/definitions/text', description: "The caption of the figure. Default: what is shown against what."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from an axis to the value or the values to keep."}
      fit: {$ref: '#/definitions/text', description: "Makes the figure the probability plot of this fit."}
      tornado: {$ref: '#/definitions/expression', description: "Makes the figure the tornado chart of this expression."}
      vary: {$ref: '#/definitions/text', description: "The share by which a tornado chart moves each parameter. Default: each uncertain name goes to its 5% and 95% points."}
      x: {$ref: '#/definitions/text', description: "The axis of the sweep, or the measure, that runs from left to right."}
      y: {$ref: '#/definitions/expression', description: "The measures to draw. With `z`, it is the second axis of the sweep. Default: all measures."}
      z: {$ref: '#/definitions/text', description: "The measure that a heat map, its contours or a surface shows."}
      x_label: {$ref: '#/definitions/text', description: "The label of the horizontal axis. Default: the name, with its unit."}
      y_label: {$ref: '#/definitions/text', description: "The label of the vertical axis. Default: the name, with its unit."}
      x_limits: {$ref: '#/definitions/expression', description: "The ends of the horizontal axis, such as `0..100`. The word `auto` leaves one end free."}
      y_limits: {$ref: '#/definitions/expression', description: "The ends of the vertical axis, such as `0..100`. The word `auto` leaves one end free."}
      z_limits: {$ref: '#/definitions/expression', description: "The ends of the scale of colours, such as `0..100`. The word `auto` leaves one end free."}
      log: {$ref: '#/definitions/expression', description: "The axes that are logarithmic: any of `x`, `y` and `z`. Default: an x whose values grow by ratios through a factor of 100 or more, as 0.001, 0.01 and 0.1 do; and a y that spans as much along such an x, between cases or between curves."}
      mark: {enum: [minimum, maximum], description: "Marks the least or the greatest point of each curve."}
      nines: {type: boolean, description: "Whether the measure is spaced by its nines: 0.9, 0.99, 0.999. Default: where the curves crowd near 1."}
      panels: {$ref: '#/definitions/expression', description: "The axes, or the word `measure`, that give panels in place of curves."}
      printed: {$ref: '#/definitions/text', description: "The experiment whose printed values are marked, or `false` for none. Default: the figure's own."}
      bars: {enum: [grouped, stacked, true, false], description: "Draws bars in place of curves, side by side or stacked. Default: bars over cases, and curves over numbers."}
      band: {$ref: '#/definitions/expression', description: "Two measures, between which a band is shaded."}
      lines: {$ref: '#/definitions/lines', description: "Reference lines across the figure."}
      steps: {type: boolean, description: "Whether each value holds up to the next `x`. Default: false."}
      right: {$ref: '#/definitions/expression', description: "The measures that are drawn against a second vertical axis."}
      also: {anyOf: [{$ref: '#/definitions/overlay'}, {type: array, items: {$ref: '#/definitions/overlay'}}], description: "Further curves from another experiment, or points from a table of data."}
      contours: {type: [boolean, array], description: "Draws labelled contour lines of `z`, at round levels or at those that are listed."}
      surface: {type: boolean, description: "Whether `z` is drawn as a surface in perspective. Default: false."}
  lines:
    type: [object, "null"]
    additionalProperties: false
    properties:
      x: {description: "A map from the label of each vertical line to its place."}
      y: {description: "A map from the label of each horizontal line to its height."}
  overlay:
    type: [object, "null"]
    additionalProperties: false
    properties:
      experiment: {$ref: '#/definitions/text', description: "The experiment whose curves are added."}
      data: {$ref: '#/definitions/text', description: "The table of data whose rows are added as points."}
      x: {$ref: '#/definitions/text', description: "The axis, the measure or the column that runs from left to right. Default: the figure's."}
      y: {$ref: '#/definitions/expression', description: "The measures, or the column, to draw."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "A map from an axis to the value or the values to keep. Default: the figure's."}
      label: {$ref: '#/definitions/text', description: "The name of the curves or the points in the legend."}
  artwork:
    type: [object, "null"]
    additionalProperties: false
    properties:
      width: {$ref: '#/definitions/text', description: "The width of a picture in one column, in millimetres. Default: 85."}
      font_size: {$ref: '#/definitions/text', description: "The size of the lettering, in points. Default: 7."}
      monochrome: {type: boolean, description: "Whether all pictures are in black, white and grey. Default: false."}
  diagram:
    type: [object, "null"]
    additionalProperties: false
    properties:
      model: {$ref: '#/definitions/text', description: "The model to draw. Default: the only one."}
      caption: {$ref: '#/definitions/text', description: "The caption of the diagram."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "The parameters and cases at which the model is drawn."}
      failed: {$ref: '#/definitions/expression', description: "The states to shade, or the failure of a structure. Default: `top`, `down` or `not up`."}
      time: {$ref: '#/definitions/expression', description: "The time of the probabilities that are written on a structure. Default: that of the first measure."}
      rows: {$ref: '#/definitions/text', description: "The rows of a structure's tables of cut sets and importances. Default: 10 cut sets and 20 events."}
      cut_sets: {$ref: '#/definitions/text', description: "The most cut sets in a structure's CSV file. Default: 10000."}
      column: {$ref: '#/definitions/expression', description: "An expression over the state that gives each state its column."}
      row: {$ref: '#/definitions/expression', description: "An expression over the state that gives each state its row."}
      symbol: {$ref: '#/definitions/text', description: "The letter with which the states are written, as in S₃."}
  value:
    type: [object, "null"]
    required: [of]
    additionalProperties: false
    properties:
      of: {$ref: '#/definitions/expression', description: "The expression whose value is quoted."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "The parameters and cases at which it is computed."}
      digits: {$ref: '#/definitions/text', description: "The significant digits of the quoted text. Default: 6."}
      decimals: {$ref: '#/definitions/text', description: "The decimal places of the quoted text, in place of `digits`."}
