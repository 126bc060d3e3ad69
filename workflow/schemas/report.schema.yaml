# The options of `proxcov restyle`, as a report's file has them.
type: object
additionalProperties: false
$defs:
  names: {type: array, items: {type: string}}
properties:
  run: {type: string}
  out: {type: string}
  table: {type: string}
  figure: {type: string}
  methods: {$ref: "#/$defs/names"}
  scores: {$ref: "#/$defs/names"}
  label: {type: object, additionalProperties: {type: string}}
  math: {type: boolean}
  width: {type: number, minimum: 2, maximum: 30}
  columns: {type: string}
  digits: {type: object, additionalProperties: {type: integer, minimum: 0, maximum: 12}}
  caption: {type: string}
  errors: {type: boolean}
  note: {enum: [full, short, none]}
  height: {type: number, minimum: 1, maximum: 30}
  font_size: {type: number, minimum: 4, maximum: 40}
  style: {type: string}
  format: {type: array, minItems: 1, items: {enum: [pdf, png, svg, pgf, eps]}}
  color: {type: object}
  panel: {$ref: "#/$defs/names"}
  scale: {type: object, additionalProperties: {enum: [log, linear]}}
