# `proxcov restyle --config report.yaml` makes the article's tables, figures and numbers.
out: generated
width: 3.48  # inches, of a column of IEEEtran
style: serif
font_size: 8
format: pdf
note: short
math: true
methods: [lw, glasso, corrected, mm, shrunk]
label:
  lw: Ledoit-Wolf
  glasso: Plain
  corrected: Corrected
  mm: Likelihood
  shrunk: Shrunk (ours)
  graph: Graph
  method: Method
  chain: Chain
  hub: Hub
outputs:
  divergence:
    run: main
    table: sweep
    scores: kl
    columns: method
    digits: 2
    label: {kl: KL divergence}
    caption: Divergence from the truth at each noise level $\sigma$
  edges:
    run: main
    figure: sweep
    scores: f1
    methods: [glasso, corrected, mm, shrunk]
    height: 2.1
  wine:
    run: wine
    table: sweep
    scores: held_out
    methods: [lw, glasso, corrected, shrunk]
    columns: sigma
    digits: 1
    label: {held_out: Loss}
    caption: Negative log-likelihood of held-out rows of the wine data
  speed:
    run: speed
    figure: race
    methods: [admm, gradient, auto]
    label: {gradient: Gradient, auto: Block descent}
    height: 2.1
