# 1,000 shuffles with Welch's t. Takes a file of samples in rows, whose second half is group 1, and the package;
# prints the seconds, and the least number of real findings or those of maxT.
arguments <- commandArgs(TRUE)
features <- t(as.matrix(read.csv(arguments[1], header = FALSE)))
groups <- rep(0:1, each = ncol(features) / 2)
suppressMessages(library(arguments[2], character.only = TRUE))
set.seed(1)
seconds <- system.time(invisible(capture.output(
  found <- if (arguments[2] == "multtest") {
    sum(mt.maxT(features, groups, test = "t", B = 1001)$adjp <= 0.05)
  } else {
    predict(fit(SansSouci(Y = features, groups = groups), alpha = 0.05, B = 1000))[["TP"]]
  }
)))[["elapsed"]]
cat(seconds, found, "\n")
