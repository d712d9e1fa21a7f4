/** The options and formulas of {@code posthoc}. May use the shared packages of core. */
package dev.winnow.core.internal.posthoc;
