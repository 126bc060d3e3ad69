# The section `perspective`. $defs are those of config.schema.yaml.
type: object
additionalProperties: false
properties:
  data: {enum: [author, fresh]}
  inputs: {$ref: "#/$defs/set", items: {enum: [diagonal, dense]}}
  sizes: {$ref: "#/$defs/sizes"}
  draws: {$ref: "#/$defs/draws"}
  dense_conic_draws: {anyOf: [{type: "null"}, {$ref: "#/$defs/draws"}]}
  methods: {$ref: "#/$defs/set", items: {enum: [conic, scs, bisection, newton, auto]}}
  tolerance: {$ref: "#/$defs/positive"}
  conic_limits: {$ref: "#/$defs/conic_limits"}
