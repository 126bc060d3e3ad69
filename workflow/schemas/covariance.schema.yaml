# The section `covariance`. $defs are those of config.schema.yaml.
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
        blocks: {type: array, minItems: 1, maxItems: 1000, items: {type: integer, minimum: 1, maximum: 10000}}
        mu0: {$ref: "#/$defs/nonnegative"}
        mu1: {$ref: "#/$defs/nonnegative"}
        links: &range {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 0}}
        pruned_links: *range
        support_threshold: {$ref: "#/$defs/nonnegative"}
        signals:
          type: object
          propertyNames: {enum: [dr, admm, ipd, ipd-projected, auto]}
          additionalProperties: {$ref: "#/$defs/draws"}
  sigma: {$ref: "#/$defs/nonnegative"}
  signal_sigma: {$ref: "#/$defs/nonnegative"}
  draws: {$ref: "#/$defs/draws"}
  fixed_signal: {type: boolean}
  methods: {$ref: "#/$defs/set", items: {enum: [dr, admm, ipd, ipd-projected, auto]}}
  convergence: {type: boolean}
  noise: {$ref: "#/$defs/noise"}
  plugins: {$ref: "#/$defs/plugins"}
  plugin_parameters: {$ref: "#/$defs/plugin_parameters"}
  tolerances: {$ref: "#/$defs/set", items: {$ref: "#/$defs/positive"}}
  max_iter: {$ref: "#/$defs/count"}
  support_threshold: {$ref: "#/$defs/nonnegative"}
