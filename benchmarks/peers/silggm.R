# SILGGM's nodewise statistic. Takes a matrix of samples; prints the seconds and the scores beyond 4.
x <- scale(as.matrix(read.csv(commandArgs(TRUE)[1], header = FALSE)))
suppressMessages(library(SILGGM))
invisible(capture.output(seconds <- system.time(fit <- SILGGM(x, method = "D-S_NW_SL"))[["elapsed"]]))
z <- fit$z_score_precision
cat(seconds, sum(abs(z[upper.tri(z)]) > 4), "\n")
