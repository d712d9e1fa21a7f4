/** Warnings, and the verdicts of checks of assumptions. May use {@code text}. */
package dev.winnow.core.internal.audit;
