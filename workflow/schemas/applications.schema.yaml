# The section `applications`. $defs are those of config.schema.yaml.
type: object
additionalProperties: false
properties:
  draws: {$ref: "#/$defs/draws"}
  slow_draws: {$ref: "#/$defs/draws"}
  scaled_lasso:
    type: object
    additionalProperties: false
    properties:
      data: {enum: [author, fresh]}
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
      data: {enum: [author, fresh]}
      pdhg_minutes: {type: number, minimum: 0, maximum: 100000}
      full_pdhg_up_to: {type: [integer, "null"], minimum: 0}
      ridge_factor: {$ref: "#/$defs/positive"}
      tolerance: {$ref: "#/$defs/positive"}
  pseudolikelihood:
    type: object
    additionalProperties: false
    properties:
      data: {enum: [author, fresh]}
      sizes: {$ref: "#/$defs/capped_sizes"}
      penalty_factor: {$ref: "#/$defs/positive"}
