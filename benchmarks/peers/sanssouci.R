# The DKW tree and its whole envelope. Takes a file of p-values and the leaf size;
# prints the seconds and the least number of real findings.
p <- scan(commandArgs(TRUE)[1], quiet = TRUE)
suppressMessages(library(sanssouci))
tree <- dyadic.from.window.size(length(p), as.integer(commandArgs(TRUE)[2]), method = 2)
seconds <- system.time({
  zeta <- zetas.tree(tree$C, tree$leaf_list, zeta.DKWM, p, alpha = 0.05)
  envelope <- curve.V.star.forest.fast(order(p), tree$C, zeta, tree$leaf_list, pruning = TRUE)
})[["elapsed"]]
cat(seconds, format(length(p) - envelope[length(p)], scientific = FALSE), "\n")
