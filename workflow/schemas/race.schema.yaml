# The section `race`, which makes a run a race. Its keys and values are checked by the problem.
type: object
additionalProperties: false
required: [problem]
properties:
  problem: {type: string}
  over: {type: object, additionalProperties: {type: array, maxItems: 1000}}
  zip: {type: boolean}
  log: {type: array, items: {type: string}}
  fixed: {type: object}
  methods: {$ref: "#/$defs/set", items: {type: string}}
  plugins: {$ref: "#/$defs/plugins"}
  draws: {$ref: "#/$defs/draws"}
  tol: {type: number, minimum: 1.0e-12, exclusiveMaximum: 1}
  measure: {enum: [error, gap]}
  max_iter: {$ref: "#/$defs/count"}
  truth: {type: string}
  truth_name: {type: string}
  truths: {$ref: "#/$defs/files"}
  data: {$ref: "#/$defs/files"} # the user's rows, by name
  shapes: {type: object} # of those files. They are recorded, and need not be given.
  covariances: {$ref: "#/$defs/files"}
  generators: {$ref: "#/$defs/plugins"}
  max_cells: {$ref: "#/$defs/count"}
