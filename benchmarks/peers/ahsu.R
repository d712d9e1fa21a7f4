# Fisher's tests and AHSU. Takes a CSV file of tables; prints the seconds and the rejections.
tables <- as.matrix(read.csv(commandArgs(TRUE)[1], header = FALSE))
seconds <- system.time({
  # In chunks, which is the faster way to feed DiscreteTests.
  chunks <- split(seq_len(nrow(tables)), ceiling(seq_len(nrow(tables)) / 2000))
  tests <- lapply(chunks, function(rows) DiscreteTests::fisher_test_pv(tables[rows, , drop = FALSE]))
  p <- unlist(lapply(tests, function(test) test$get_pvalues()), use.names = FALSE)
  supports <- unlist(lapply(tests, function(test) test$get_pvalue_supports()), recursive = FALSE, use.names = FALSE)
  result <- DiscreteFDR::ADBH(p, supports, alpha = 0.05, direction = "su")
})[["elapsed"]]
cat(seconds, result$Num.rejected, "\n")
