# The JSON Schema of a spec, which `relitab schema` prints.
$schema: http://json-schema.org/draft-07/schema#
title: relitab spec
type: object
required: [spec]
additionalProperties: false
properties:
  spec: {enum: [1, "1"], description: "The version of the format."}
  title: {$ref: '#/definitions/text', description: "Of the appendix."}
  source: {$ref: '#/definitions/text', description: "The citation."}
  notes: {$ref: '#/definitions/expression', description: "Assumptions and remarks."}
  include: {$ref: '#/definitions/expression', description: "Specs whose parameters, cases, data, models, fits, optima, uncertain names, notation and units this one takes over."}
  notation: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "Name to the text that shows it."}
  units: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "Name to its unit."}
  parameters: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Name to expression. A name may take arguments."}
  cases: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/cases'}, description: "Axis, case, and the parameters that it sets."}
  data: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/input'}, description: "Name to a table, whose columns are lists."}
  models: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/model'}, description: "Name to model."}
  fits: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/fit'}, description: "Name to a law or a likelihood that is fitted to data."}
  uncertain: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/draw'}, description: "Name to the law from which trials draw it."}
  optima: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/optimum'}, description: "Name to a design that is optimised under constraints."}
  simulation: {$ref: '#/definitions/simulation'}
  experiments: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/experiment'}, description: "Name to experiment."}
  formulas: {type: [array, "null"], items: {$ref: '#/definitions/formula'}, description: "The formulas that the paper prints."}
  extracted: {type: boolean, description: "The formulas come from text extracted from the paper, so a slip may not be the author's."}
  unknowns: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "Parameter to the interval to search."}
  tables: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/table'}, description: "Title to table."}
  figures: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/figure'}, description: "Title to figure."}
  diagrams: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/diagram'}, description: "Title to state diagram."}
  values: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/quoted'}, description: "Name to a number for running text."}
  locale: {enum: [en, ru]}
  artwork: {$ref: '#/definitions/artwork'}
  formats: {$ref: '#/definitions/expression', description: "Any of docx, typst and xlsx."}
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
          of: {$ref: '#/definitions/expression', description: "The gate's condition."}
          description: {$ref: '#/definitions/text', description: "What it means, in words."}
  input:
    type: object
    additionalProperties: false
    properties:
      file: {$ref: '#/definitions/text', description: "A CSV file, an .xlsx or an .ods, relative to the spec."}
      sheet: {$ref: '#/definitions/text', description: "The sheet, if a workbook has several."}
      values: {$ref: '#/definitions/text', description: "The table, typed in."}
      columns: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "Heading to its new name; `-` skips the column."}
      decimal: {enum: [point, comma], description: "The decimal mark, for a number such as 8,760."}
  quoted: {anyOf: [{$ref: '#/definitions/text'}, {$ref: '#/definitions/value'}]}
  model:
    type: [object, "null"]
    additionalProperties: false
    properties:
      time: {enum: [continuous, discrete]}
      variables: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/variable'}, description: "Name to range, such as 0..n, or to a family."}
      states: {type: [array, "null"], items: {$ref: '#/definitions/text'}, description: "The names of the states."}
      prism: {$ref: '#/definitions/text', description: "A PRISM file, relative to the spec."}
      properties: {$ref: '#/definitions/text', description: "Beside `prism`: its property file, relative to the spec."}
      initial: {description: "A state, a map, or a list of `for`, `probability` and `state`."}
      transitions: {type: [array, "null"], items: {$ref: '#/definitions/transition'}, description: "How the state changes."}
      matrix: {type: [array, "null"], items: {$ref: '#/definitions/expression'}, description: "Rows of rates or probabilities; `rest` on the diagonal is inferred."}
      events: {$ref: '#/definitions/parts', description: "The basic events of a fault tree, true once they have failed."}
      gates: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/gate'}, description: "Named conditions over events and other gates."}
      blocks: {$ref: '#/definitions/parts', description: "The blocks of a diagram or a network, true while they work."}
      event_tree: {$ref: '#/definitions/event_tree', description: "What may follow an initiating event. Each end becomes a condition."}
      common_cause: {type: [array, "null"], items: {$ref: '#/definitions/group'}, description: "Groups of parts that fail of common causes."}
      sequences: {type: [array, "null"], items: {$ref: '#/definitions/expression'}, description: "Lists of events that can fail only in their order."}
      open_psa: {$ref: '#/definitions/expression', description: "An Open-PSA file, or a list of them, relative to the spec."}
      galileo: {$ref: '#/definitions/text', description: "A Galileo file, relative to the spec."}
      labels: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Named expressions over the state."}
  variable:
    anyOf:
      - {$ref: '#/definitions/text'}
      - type: object
        required: [for, in]
        additionalProperties: false
        properties:
          for: {$ref: '#/definitions/expression', description: "i in a..b"}
          in: {$ref: '#/definitions/text', description: "The range of each member."}
  part:
    type: [object, "null"]
    additionalProperties: false
    properties:
      for: {$ref: '#/definitions/expression', description: "i in a..b"}
      probability: {$ref: '#/definitions/expression', description: "That an event has happened."}
      reliability: {$ref: '#/definitions/expression', description: "That a block works."}
      rate: {$ref: '#/definitions/expression', description: "Of failure."}
      levels: {$ref: '#/definitions/expression', description: "The values that the part can take."}
      probabilities: {$ref: '#/definitions/expression', description: "That of each level."}
      life: {$ref: '#/definitions/expression', description: "A distribution."}
      repair: {$ref: '#/definitions/expression', description: "A rate, or a distribution."}
      tested_every: {$ref: '#/definitions/expression', description: "The interval between proof tests."}
      first_test: {$ref: '#/definitions/expression', description: "Its time; one interval by default."}
      error_factor: {$ref: '#/definitions/expression', description: "Makes the probability or the rate lognormal, with that mean."}
      dormancy: {$ref: '#/definitions/expression', description: "The share of its rate that a waiting spare has; 1 by default."}
      triggered_by: {$ref: '#/definitions/expression', description: "A condition that fails the event."}
      between: {$ref: '#/definitions/expression', description: "The two nodes of an edge."}
      node: {$ref: '#/definitions/expression', description: "The node that the block is."}
      capacity: {$ref: '#/definitions/expression', description: "Of an edge; 1 by default."}
      description: {$ref: '#/definitions/text', description: "What the part is, in words."}
      directed: {type: boolean, description: "Whether an edge leads only from its first node to its second."}
  group:
    type: [object, "null"]
    additionalProperties: false
    properties:
      members: {$ref: '#/definitions/expression', description: "Parts and families with equal data."}
      beta: {$ref: '#/definitions/expression', description: "The beta factor."}
      mgl: {$ref: '#/definitions/expression', description: "The multiple Greek letters: beta, gamma, …"}
      alpha: {$ref: '#/definitions/expression', description: "The alpha factors, from order 1."}
      phi: {$ref: '#/definitions/expression', description: "The phi factors, from order 1."}
  transition:
    type: [object, "null"]
    additionalProperties: false
    properties:
      from: {$ref: '#/definitions/expression', description: "The named states that it leaves."}
      for: {$ref: '#/definitions/expression', description: "i in a..b"}
      when: {$ref: '#/definitions/expression', description: "Its guard."}
      rate: {$ref: '#/definitions/expression', description: "In continuous time."}
      probability: {$ref: '#/definitions/expression', description: "In discrete time."}
      after: {$ref: '#/definitions/expression', description: "The distribution of a clock."}
      name: {$ref: '#/definitions/expression', description: "What `firings` calls it."}
      weight: {$ref: '#/definitions/expression', description: "Makes it immediate, and gives its share among those that are enabled."}
      priority: {$ref: '#/definitions/expression', description: "Of an immediate transition; the highest fires first."}
      resume: {type: boolean, description: "Whether an interrupted clock goes on."}
      branches: {type: [array, "null"], items: {$ref: '#/definitions/branch'}, description: "Several outcomes."}
      set: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Variable to its new value."}
      to: {$ref: '#/definitions/text', description: "The named state that it leads to."}
  branch:
    type: [object, "null"]
    required: [probability]
    additionalProperties: false
    properties:
      probability: {$ref: '#/definitions/expression', description: "Of this outcome."}
      set: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Variable to its new value."}
      to: {$ref: '#/definitions/text', description: "The named state that it leads to."}
  experiment:
    type: [object, "null"]
    required: [measures]
    additionalProperties: false
    properties:
      sweep: {description: "Axis to values, or one line."}
      measures: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Name to expression, such as pair.steady(down)."}
      published: {type: [array, "null"], items: {$ref: '#/definitions/published'}, description: "The tables that the paper prints."}
      require: {$ref: '#/definitions/expression', description: "Conditions that every run must meet, such as PFD < 1e-3."}
      errata: {type: [array, "null"], items: {$ref: '#/definitions/erratum'}, description: "Printed values that are known to be wrong."}
      simulation: {$ref: '#/definitions/simulation'}
  published:
    type: [object, "null"]
    required: [where]
    additionalProperties: false
    properties:
      where: {$ref: '#/definitions/text', description: "The place in the paper."}
      caption: {$ref: '#/definitions/text', description: "For the rebuilt table."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "Axes that are the same for all cells."}
      measure: {$ref: '#/definitions/text', description: "The measure, if the table has one only."}
      values: {$ref: '#/definitions/text', description: "The table, pasted."}
      file: {$ref: '#/definitions/text', description: "A text file, an .xlsx or an .ods, relative to the spec."}
      sheet: {$ref: '#/definitions/text', description: "The sheet, if a workbook has several."}
      decimal: {enum: [point, comma], description: "The decimal mark. The other sign then groups thousands."}
      rounding: {enum: [nearest, cut, up], description: "How the paper rounds: `cut` is towards zero, and `up` away from it."}
      approximate: {type: boolean, description: "The paper's own results are approximate, so they are only compared."}
      unexplained: {type: boolean, description: "The results differ for a reason that is not known, so they are only compared."}
      down: {$ref: '#/definitions/expression', description: "What labels the rows: axes, and `measure`."}
      across: {$ref: '#/definitions/expression', description: "What labels the columns: axes, and `measure`."}
      groups: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Heading to the measures under it."}
      scale: {description: "A factor that the cells leave out, or a map from measures."}
  erratum:
    type: [object, "null"]
    required: [measure, printed, correct, reason]
    additionalProperties: false
    properties:
      where: {$ref: '#/definitions/text', description: "The place in the paper."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/text'}, description: "Axis to value."}
      measure: {$ref: '#/definitions/text', description: "The measure."}
      printed: {$ref: '#/definitions/text', description: "The cell as it is printed."}
      correct: {$ref: '#/definitions/text', description: "The right value, unscaled."}
      reason: {$ref: '#/definitions/text', description: "What went wrong."}
  simulation:
    type: [object, "null"]
    additionalProperties: false
    properties:
      seed: {$ref: '#/definitions/text', description: "The same seed gives the same numbers."}
      relative_error: {$ref: '#/definitions/text', description: "The half-width to reach, as a share of the value."}
      absolute_error: {$ref: '#/definitions/text', description: "A half-width that is always good enough."}
      max_events: {$ref: '#/definitions/text', description: "The budget of one value."}
      trials: {$ref: '#/definitions/text', description: "The number of trials of uncertain parameters, in place of a target."}
      force: {type: boolean, description: "Simulates exact measures too."}
  draw:
    anyOf:
      - {$ref: '#/definitions/expression'}
      - type: object
        additionalProperties: false
        required: [for, law]
        properties:
          for: {$ref: '#/definitions/expression', description: "The loops of a list of independent draws."}
          law: {$ref: '#/definitions/expression', description: "The law of each."}
  event_tree:
    type: object
    additionalProperties: false
    required: [if, then, else]
    properties:
      frequency: {$ref: '#/definitions/expression', description: "The frequency of the initiating event, at the root of the tree."}
      if: {$ref: '#/definitions/expression', description: "The condition that the fork asks."}
      then: {anyOf: [{$ref: '#/definitions/text'}, {$ref: '#/definitions/event_tree'}], description: "The end or the fork where it holds."}
      else: {anyOf: [{$ref: '#/definitions/text'}, {$ref: '#/definitions/event_tree'}], description: "The end or the fork where it does not."}
  fit:
    type: object
    additionalProperties: false
    properties:
      law: {$ref: '#/definitions/expression', description: "A family, such as weibull, or a law with its arguments."}
      loglik: {$ref: '#/definitions/expression', description: "A log-likelihood, in place of `law` and `data`."}
      data: {$ref: '#/definitions/expression', description: "A table of data, or a list of failure times."}
      time: {$ref: '#/definitions/expression', description: "A row's age at failure, or at the end of watching."}
      failed: {$ref: '#/definitions/expression', description: "Whether the units of a row failed."}
      low: {$ref: '#/definitions/expression', description: "The start of the interval in which they failed."}
      high: {$ref: '#/definitions/expression', description: "Its end, which is inf if they still worked."}
      count: {$ref: '#/definitions/expression', description: "The number of units in a row."}
      entry: {$ref: '#/definitions/expression', description: "The age at which watching began."}
      where: {$ref: '#/definitions/expression', description: "The condition that keeps a row."}
      size: {$ref: '#/definitions/expression', description: "The number of observations, for aicc and bic."}
      over: {type: object, additionalProperties: {$ref: '#/definitions/text'}, description: "Variable to its range, such as 0..inf."}
  optimum:
    type: object
    additionalProperties: false
    properties:
      minimise: {$ref: '#/definitions/expression', description: "The objective that is to be least."}
      maximise: {$ref: '#/definitions/expression', description: "The objective that is to be greatest."}
      minimize: {$ref: '#/definitions/expression', description: "The same as minimise."}
      maximize: {$ref: '#/definitions/expression', description: "The same as maximise."}
      over: {type: object, additionalProperties: {type: [string, object]}, description: "Variable to its range, such as 10..1000 or whole 1..5, or to {for: i in 1..n, in: RANGE}."}
      subject_to: {type: [array, string, object, "null"], description: "Conditions, each of which may be {for: i in 1..n, holds: CONDITION}."}
  formula:
    type: [object, "null"]
    required: [where, of, printed]
    additionalProperties: false
    properties:
      where: {$ref: '#/definitions/text', description: "The place in the paper."}
      of: {$ref: '#/definitions/expression', description: "What it claims to equal."}
      symbols: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Name to interval or values."}
      with: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Abbreviations."}
      printed: {$ref: '#/definitions/expression', description: "The formula as it is printed."}
      corrected: {$ref: '#/definitions/expression', description: "The right formula."}
      approximate: {type: boolean, description: "The paper writes it with ≈, so it gets only its largest deviation."}
      reason: {$ref: '#/definitions/text', description: "What is wrong with the print."}
  table:
    type: [object, "null"]
    additionalProperties: false
    properties:
      experiment: {$ref: '#/definitions/text', description: "The experiment, if there are several."}
      caption: {$ref: '#/definitions/text', description: "The caption."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Axis to the values to keep."}
      measures: {$ref: '#/definitions/expression', description: "The measures to show."}
      digits: {description: "Significant digits, or a map from measures."}
      decimals: {description: "Decimal places, or a map from measures."}
      down: {$ref: '#/definitions/expression', description: "What labels the rows: axes, and `measure`."}
      across: {$ref: '#/definitions/expression', description: "What labels the columns: axes, and `measure`."}
      groups: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Heading to the measures under it."}
      scale: {description: "A factor that the cells leave out, or a map from measures."}
      best: {enum: [minimum, maximum], description: "Sets that cell of each measure in bold."}
      sort: {$ref: '#/definitions/text', description: "The measure by which the rows ascend."}
  figure:
    type: [object, "null"]
    additionalProperties: false
    properties:
      experiment: {$ref: '#/definitions/text', description: "The experiment, if there are several."}
      caption: {$ref: '#/definitions/text', description: "The caption."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Axis to the values to keep."}
      fit: {$ref: '#/definitions/text', description: "The fit whose probability plot this is."}
      tornado: {$ref: '#/definitions/expression', description: "The expression whose tornado chart this is."}
      vary: {$ref: '#/definitions/text', description: "The share by which a tornado chart moves each parameter."}
      x: {$ref: '#/definitions/text', description: "An axis or a measure."}
      y: {$ref: '#/definitions/expression', description: "The measures to draw."}
      z: {$ref: '#/definitions/text', description: "The measure of a heat map."}
      x_label: {$ref: '#/definitions/text', description: "Below the figure."}
      y_label: {$ref: '#/definitions/text', description: "Beside the figure."}
      x_limits: {$ref: '#/definitions/expression', description: "The ends of the horizontal axis, such as 0..100; `auto` leaves one free."}
      y_limits: {$ref: '#/definitions/expression', description: "The ends of the vertical axis, such as 0..100; `auto` leaves one free."}
      z_limits: {$ref: '#/definitions/expression', description: "The ends of the colours, such as 0..100; `auto` leaves one free."}
      log: {$ref: '#/definitions/expression', description: "Any of x, y and z."}
      mark: {enum: [minimum, maximum], description: "Marks that point of each curve."}
      nines: {type: boolean, description: "Spaces the measure by its nines."}
      panels: {$ref: '#/definitions/expression', description: "Axes, or `measure`."}
      printed: {$ref: '#/definitions/text', description: "The experiment whose printed values are marked, or false."}
      bars: {enum: [grouped, stacked, true, false], description: "Bars in place of curves; the default over cases."}
      band: {$ref: '#/definitions/expression', description: "Two measures, between which a band is shaded."}
      lines: {$ref: '#/definitions/lines'}
      steps: {type: boolean, description: "Each value holds up to the next."}
      right: {$ref: '#/definitions/expression', description: "The measures on a second vertical axis."}
      also: {anyOf: [{$ref: '#/definitions/overlay'}, {type: array, items: {$ref: '#/definitions/overlay'}}], description: "Further curves and points."}
      contours: {type: [boolean, array], description: "With `z`: labelled lines, at round levels or at those listed."}
      surface: {type: boolean, description: "With `z`: a surface in perspective."}
  lines:
    type: [object, "null"]
    additionalProperties: false
    properties:
      x: {description: "Name to the place of a vertical reference line."}
      y: {description: "Name to the height of a horizontal reference line."}
  overlay:
    type: [object, "null"]
    additionalProperties: false
    properties:
      experiment: {$ref: '#/definitions/text', description: "The experiment of further curves."}
      data: {$ref: '#/definitions/text', description: "The table of further points."}
      x: {$ref: '#/definitions/text', description: "An axis, a measure or a column; the default is the figure's."}
      y: {$ref: '#/definitions/expression', description: "Measures, or a column."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Axis to the values to keep."}
      label: {$ref: '#/definitions/text', description: "For the legend."}
  artwork:
    type: [object, "null"]
    additionalProperties: false
    properties:
      width: {$ref: '#/definitions/text', description: "Of a picture in one column, in millimetres."}
      font_size: {$ref: '#/definitions/text', description: "In points."}
      monochrome: {type: boolean, description: "Black, white and grey only."}
  diagram:
    type: [object, "null"]
    additionalProperties: false
    properties:
      model: {$ref: '#/definitions/text', description: "The model, if there are several."}
      caption: {$ref: '#/definitions/text', description: "The caption."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Parameters and cases."}
      failed: {$ref: '#/definitions/expression', description: "The states to shade, or the failure of a structure."}
      time: {$ref: '#/definitions/expression', description: "That of the probabilities on a structure."}
      rows: {$ref: '#/definitions/text', description: "Of a structure's tables of cut sets and importances."}
      cut_sets: {$ref: '#/definitions/text', description: "The most cut sets in a structure's CSV file."}
      column: {$ref: '#/definitions/expression', description: "Places a state."}
      row: {$ref: '#/definitions/expression', description: "Places a state."}
      symbol: {$ref: '#/definitions/text', description: "The letter of the states."}
  value:
    type: [object, "null"]
    required: [of]
    additionalProperties: false
    properties:
      of: {$ref: '#/definitions/expression', description: "The number to quote."}
      at: {type: [object, "null"], additionalProperties: {$ref: '#/definitions/expression'}, description: "Parameters and cases."}
      digits: {$ref: '#/definitions/text', description: "Significant digits."}
      decimals: {$ref: '#/definitions/text', description: "Decimal places."}
