# BH in memory. Takes a file of big-endian doubles; prints the median seconds and the rejections.
file <- commandArgs(TRUE)[1]
p <- readBin(file, "double", file.size(file) / 8, endian = "big")
seconds <- replicate(3, system.time(p.adjust(p, "BH"))[["elapsed"]])
cat(median(seconds), sum(p.adjust(p, "BH") <= 0.05), "\n")
