"""What all solvers build on: compiling, LAPACK, linear algebra, memory, and argument checks."""
