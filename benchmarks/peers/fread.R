# What an R user runs today, on every core. Takes an input and an output file; prints the rejections.
library(data.table)
setDTthreads(0)
files <- commandArgs(TRUE)
table <- fread(files[1], showProgress = FALSE)
table[, p_adjusted := p.adjust(P, "BH")]
table[, rejected := p_adjusted <= 0.05]
fwrite(table, files[2], sep = "\t", showProgress = FALSE)
cat(sum(table$rejected), "\n")
