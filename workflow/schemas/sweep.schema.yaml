# The section `sweep`, which makes a run a sweep. Its keys and values are checked by the experiment.
type: object
additionalProperties: false
required: [experiment]
properties:
  experiment: {type: string}
  over:
    type: object
    additionalProperties: {type: array, maxItems: 1000}
  zip: {type: boolean} # the two keys of `over` move together
  log: {type: array, items: {type: string}} # the keys of `over` that get a log axis
  fixed: {type: object}
  methods: {$ref: "#/$defs/set", items: {type: string}}
  draws: {$ref: "#/$defs/draws"}
  paper_algorithms: {type: boolean}
  truth: {type: string}
  truth_name: {type: string}
  truths: {$ref: "#/$defs/files"}
  data: {$ref: "#/$defs/files"} # the user's rows, by name
  shapes: {type: object} # of those files. They are recorded, and need not be given.
  tune: # by NAME.parameter: its values, or a range
    type: object
    additionalProperties:
      if: {type: array}
      then: {$ref: "#/$defs/set"}
      else:
        type: object
        additionalProperties: false
        required: [low, high]
        properties: {low: {type: number}, high: {type: number}, log: {type: boolean}}
  generators: {$ref: "#/$defs/plugins"}
  scorers: {$ref: "#/$defs/plugins"}
  scores: {$ref: "#/$defs/set", items: {type: string}}
  curve: {type: [string, "null"]}
  keep_estimates: {type: boolean}
  max_cells: {$ref: "#/$defs/count"}
