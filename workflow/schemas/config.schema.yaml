$schema: "https://json-schema.org/draft/2020-12/schema"
description: The settings of a run, after config.yaml, the preset and the user's keys are merged.
type: object
additionalProperties: false

$defs:
  count: {type: integer, minimum: 1}
  size: {type: integer, minimum: 2}
  positive: {type: number, exclusiveMinimum: 0}
  nonnegative: {type: number, minimum: 0}
  correlation: {type: number, minimum: 0, exclusiveMaximum: 1}
  set: {type: array, minItems: 1, uniqueItems: true}
  sigmas: {$ref: "#/$defs/set", items: {$ref: "#/$defs/nonnegative"}}
  sizes: {$ref: "#/$defs/set", items: {$ref: "#/$defs/size"}}
  plugins:
    type: object
    propertyNames: {type: string, minLength: 1}
    additionalProperties: {type: string, pattern: '^\w+(\.\w+)*:\w+$'}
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
  experiments:
    $ref: "#/$defs/set"
    items: {enum: [covariance, noise_sweep, perspective, dtrace, prox_tables, applications]}
  threads: {$ref: "#/$defs/count"}
  job_seconds: {$ref: "#/$defs/positive"}

  style:
    type: object
    additionalProperties: false
    properties:
      width: {type: number, minimum: 2, maximum: 30}
      font_size: {type: number, minimum: 4, maximum: 40}
      formats: {$ref: "#/$defs/set", items: {enum: [pdf, png, svg]}}

  covariance:
    type: object
    additionalProperties: false
    properties:
      cases:
        $ref: "#/$defs/set"
        items:
          type: object
          additionalProperties: false
          required: [blocks, mu0, mu1]
          properties:
            blocks: {type: array, minItems: 1, items: {$ref: "#/$defs/count"}}
            mu0: {$ref: "#/$defs/nonnegative"}
            mu1: {$ref: "#/$defs/nonnegative"}
      sigma: {$ref: "#/$defs/nonnegative"}
      draws: {$ref: "#/$defs/count"}
      methods: {$ref: "#/$defs/set", items: {enum: [dr, admm, ipd, auto]}}
      plugins: {$ref: "#/$defs/plugins"}
      tolerances: {$ref: "#/$defs/set", items: {$ref: "#/$defs/positive"}}
      max_iter: {$ref: "#/$defs/count"}
      support_threshold: {$ref: "#/$defs/nonnegative"}

  noise_sweep:
    type: object
    additionalProperties: false
    properties:
      n: {$ref: "#/$defs/size"}
      density: {type: number, minimum: 0, maximum: 1}
      samples: {$ref: "#/$defs/size"}
      sigmas: {$ref: "#/$defs/sigmas"}
      draws: {$ref: "#/$defs/count"}
      tuning_draws: {$ref: "#/$defs/count"}
      methods: {$ref: "#/$defs/set", items: {enum: [mm, dr, glasso, auto]}}
      plugins: {$ref: "#/$defs/plugins"}
      support_threshold: {$ref: "#/$defs/nonnegative"}
      stopping:
        type: object
        propertyNames: {enum: [mm, dr, glasso]}
        additionalProperties: {$ref: "#/$defs/stopping"}
      icassp:
        type: object
        additionalProperties: false
        properties:
          samples: {type: array, uniqueItems: true, items: {$ref: "#/$defs/size"}}
          sigmas: {$ref: "#/$defs/sigmas"}
          panel_sigma: {$ref: "#/$defs/nonnegative"}
          panel_penalties:
            $ref: "#/$defs/set"
            items: {type: array, minItems: 2, maxItems: 2, items: {$ref: "#/$defs/positive"}}

  perspective:
    type: object
    additionalProperties: false
    properties:
      inputs: {$ref: "#/$defs/set", items: {enum: [diagonal, dense]}}
      sizes: {$ref: "#/$defs/sizes"}
      draws: {$ref: "#/$defs/count"}
      methods: {$ref: "#/$defs/set", items: {enum: [conic, scs, bisection, newton, auto]}}
      tolerance: {$ref: "#/$defs/positive"}
      conic_limits: {$ref: "#/$defs/conic_limits"}

  dtrace:
    type: object
    additionalProperties: false
    properties:
      models:
        $ref: "#/$defs/set"
        items:
          type: object
          additionalProperties: false
          required: [model, p]
          properties:
            model: {enum: [1, 2, 3]}
            p: {$ref: "#/$defs/size"}
      samples: {$ref: "#/$defs/size"}
      draws: {$ref: "#/$defs/count"}
      folds: {$ref: "#/$defs/size"}
      methods: {$ref: "#/$defs/set", items: {enum: [apg, admm, glasso, auto]}}
      plugins: {$ref: "#/$defs/plugins"}
      path: {type: array, items: {$ref: "#/$defs/positive"}}

  prox_tables:
    type: object
    additionalProperties: false
    properties:
      eigenvalues: {$ref: "#/$defs/count"}
      weights: {$ref: "#/$defs/set", items: {type: number, minimum: 1.0e-6, maximum: 1.0e+6}}

  applications:
    type: object
    additionalProperties: false
    properties:
      draws: {$ref: "#/$defs/count"}
      slow_draws: {$ref: "#/$defs/count"}
      scaled_lasso:
        type: object
        additionalProperties: false
        properties:
          sizes: {$ref: "#/$defs/capped_sizes"}
          nonzeros: {$ref: "#/$defs/count"}
          correlation: {$ref: "#/$defs/correlation"}
          penalty_factor: {$ref: "#/$defs/positive"}
          conic_limits: {$ref: "#/$defs/conic_limits"}
      joint_mle:
        type: object
        additionalProperties: false
        properties:
          sizes: {$ref: "#/$defs/capped_sizes", items: {prefixItems: [true, {minimum: 5}]}}
          correlation: {$ref: "#/$defs/correlation"}
          ridge_factor: {$ref: "#/$defs/positive"}
          tolerance: {$ref: "#/$defs/positive"}
      pseudolikelihood:
        type: object
        additionalProperties: false
        properties:
          sizes: {$ref: "#/$defs/capped_sizes"}
          penalty_factor: {$ref: "#/$defs/positive"}
