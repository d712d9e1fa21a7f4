# One start of noisysbmGGM. Takes a matrix of scores; prints the seconds and the edges.
x <- unname(as.matrix(read.csv(commandArgs(TRUE)[1], header = FALSE)))
invisible(loadNamespace("noisysbmGGM"))
set.seed(1)
invisible(capture.output(seconds <- system.time(
  graph <- noisysbmGGM::main_noisySBM(x, alpha = 0.1, nbCores = 1, nbOfZ = 1, verbatim = FALSE)
)[["elapsed"]]))
cat(seconds, sum(graph$A) / 2, "\n")
