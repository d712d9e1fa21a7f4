package dev.winnow.core.internal.pvalue;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import java.io.Serializable;

/** A family's figures, and what makes the curve of adjusted values for each of its runs. */
public record FamilyDecision(FamilyFit fit, Kernel<SortedRun, Curve> curve)
    implements Serializable {}
