- claims: {method: table1, quantity: [schatten-3, schatten-p-2.5], setting: as stated}
  cause: In our copy, the formula holds only for positive eigenvalues (see the errata).
