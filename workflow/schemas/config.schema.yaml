$schema: "https://json-schema.org/draft/2020-12/schema"
description: A run's merged settings. Each experiment's section has a schema beside this one.
type: object
additionalProperties: false

$defs:
  count: {type: integer, minimum: 1, maximum: 10000000}
  draws: {type: integer, minimum: 1, maximum: 10000}
  size: {type: integer, minimum: 2, maximum: 10000} # the order of a matrix
  rows: {type: integer, minimum: 2, maximum: 1000000}
  positive: {type: number, exclusiveMinimum: 0}
  nonnegative: {type: number, minimum: 0}
  correlation: {type: number, minimum: 0, exclusiveMaximum: 1}
  set: {type: array, minItems: 1, maxItems: 1000, uniqueItems: true}
  sigmas: {$ref: "#/$defs/set", items: {$ref: "#/$defs/nonnegative"}}
  sizes: {$ref: "#/$defs/set", items: {$ref: "#/$defs/size"}}
  plugins:
    type: object
    propertyNames: {type: string, minLength: 1}
    additionalProperties: {type: string, pattern: '^\w+(\.\w+)*:\w+$'}
  plugin_parameters:
    type: object
    additionalProperties: {type: object, propertyNames: {type: string}}
  files: {type: object, propertyNames: {type: string}, additionalProperties: {type: string}}
  noise: {enum: [gaussian, laplace, student-t]}
  conic_limits:
    type: object
    propertyNames: {enum: [mosek, clarabel, scs]}
    additionalProperties: {type: integer, minimum: 0}
  stopping:
    type: object
    additionalProperties: false
    properties:
      paper_tol: {$ref: "#/$defs/positive"}
      max_iter: {$ref: "#/$defs/count"}
  capped_sizes:
    $ref: "#/$defs/set"
    items:
      type: array
      minItems: 3
      maxItems: 3
      prefixItems: [{$ref: "#/$defs/size"}, {$ref: "#/$defs/size"}, {$ref: "#/$defs/count"}]

properties:
  preset: {enum: [smoke, quick, paper]}
  name: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]*\Z', maxLength: 100}
  seed: {type: integer}
  experiments: {$ref: "#/$defs/set"} # of declared experiments
  targets: {$ref: "#/$defs/set", items: {type: string}} # tables, figures or papers, in their place
  sigma: # the targets' noise level or levels. It wins over the experiments' own keys.
    if: {type: array}
    then: {$ref: "#/$defs/sigmas"}
    else: {$ref: "#/$defs/nonnegative"}
  draws: {$ref: "#/$defs/draws"} # likewise
  threads: {type: integer, minimum: 1, maximum: 1024}
  job_seconds: {$ref: "#/$defs/positive"}
  time_limit: {type: [number, "null"], exclusiveMinimum: 0, maximum: 1000000}

  style:
    type: object
    additionalProperties: false
    properties:
      width: {type: number, minimum: 2, maximum: 30}
      font_size: {type: number, minimum: 4, maximum: 40}
      formats: {$ref: "#/$defs/set", items: {enum: [pdf, png, svg, pgf, eps]}}
