/** The options and formulas of {@code ggm}. May use the shared packages of core. */
package dev.winnow.core.internal.ggm;
