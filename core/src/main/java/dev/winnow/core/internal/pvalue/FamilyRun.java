package dev.winnow.core.internal.pvalue;

/** One run of one family's keys, among those of other families. */
public record FamilyRun(int family, SortedRun run) {}
