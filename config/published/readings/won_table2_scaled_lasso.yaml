- row: {N: "200"}
  column: iterations
  read: "1.180e4"
  reason: &four_digits This block gives counts to four digits, as does that of the joint MLE.
- {row: {N: "400"}, column: iterations, read: "1.540e4", reason: *four_digits}
- {row: {N: "500"}, column: iterations, read: "1.327e4", reason: *four_digits}
- row: {N: "50"}
  column: numvars
  read: "1295"
  reason: &diagonal The printed count leaves out the N entries of Omega's diagonal.
- {row: {N: "100"}, column: numvars, read: "5070", reason: *diagonal}
- {row: {N: "200"}, column: numvars, read: "20120", reason: *diagonal}
- {row: {N: "300"}, column: numvars, read: "45170", reason: *diagonal}
- {row: {N: "400"}, column: numvars, read: "80220", reason: *diagonal}
- {row: {N: "500"}, column: numvars, read: "1.253e5", reason: *diagonal}
