/** The options and formulas of {@code adjust}. May use the shared packages of core. */
package dev.winnow.core.internal.adjust;
