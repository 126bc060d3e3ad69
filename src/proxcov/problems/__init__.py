"""One module or folder per problem: its objective, its certificate and its solvers."""
