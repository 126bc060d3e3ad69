# Rscript peers.R PACKAGE FILE P ALPHA TOL: replaces S in FILE by Theta, and prints the seconds.
arguments <- commandArgs(trailingOnly = TRUE)
package <- arguments[1]
path <- arguments[2]
p <- as.integer(arguments[3])
alpha <- as.numeric(arguments[4])
tol <- as.numeric(arguments[5])
suppressMessages(library(package, character.only = TRUE))

fit <- function(S) {
  if (package == "glasso") {
    return(glasso(S, alpha, thr = tol, penalize.diagonal = FALSE)$wi)
  }
  if (package == "glassoFast") {
    return(glassoFast(S, alpha * (1 - diag(nrow(S))), thr = tol)$wi)
  }
  # huge penalises the diagonal, which is the same as adding alpha to that of S.
  huge.glasso(S - alpha * diag(nrow(S)), lambda = alpha, verbose = FALSE)$icov[[1]]
}

S <- matrix(readBin(path, "double", p * p), p)
for (k in 1:3) fit(S[1:5, 1:5]) # loads and compiles what the first calls need
start <- Sys.time()
Theta <- fit(S)
cat(as.numeric(Sys.time() - start, units = "secs"))
writeBin(as.vector(as.matrix(Theta)), path)
