- row: {p: "10"}
  column: numvars
  read: "5050"
  reason: &diagonal The printed count leaves out the Np entries of the dual matrix's diagonal.
- {row: {p: "30"}, column: numvars, read: "180300", reason: *diagonal}
- {row: {p: "50"}, column: numvars, read: "1125750", reason: *diagonal}
