/** The options and formulas of {@code weighted}. May use the shared packages of core. */
package dev.winnow.core.internal.weighted;
