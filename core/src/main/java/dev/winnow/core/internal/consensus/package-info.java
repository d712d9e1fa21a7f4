/** The options and formulas of {@code consensus}. May use the shared packages of core. */
package dev.winnow.core.internal.consensus;
