# noisySBM with unit variances, which is far quicker than its default model, and 1 to 3 blocks. Takes a matrix of scores; prints the seconds and the edges.
x <- unname(as.matrix(read.csv(commandArgs(TRUE)[1], header = FALSE)))
set.seed(1)
invisible(capture.output(seconds <- system.time({
  fits <- noisySBM::fitNSBM(x, model = "Gauss0Var1", sbmSize = list(Qmin = 1, Qmax = 3), nbCores = 1)
  best <- fits[[noisySBM::getBestQ(fits)$Q]]
  graph <- noisySBM::graphInference(x, best$clustering, best$theta, alpha = 0.1)
})[["elapsed"]]))
cat(seconds, sum(graph$A) / 2, "\n")
