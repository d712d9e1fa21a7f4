# IHW with its defaults. Takes a CSV file of p-values and groups; prints the seconds and the rejections.
data <- read.csv(commandArgs(TRUE)[1], header = FALSE)
group <- factor(data[[2]])
invisible(loadNamespace("IHW"))
seconds <- system.time(result <- IHW::ihw(data[[1]], group, alpha = 0.05))[["elapsed"]]
cat(seconds, IHW::rejections(result), "\n")
