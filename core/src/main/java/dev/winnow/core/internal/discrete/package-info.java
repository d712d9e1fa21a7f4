/** The options and formulas of {@code discrete}. May use the shared packages of core. */
package dev.winnow.core.internal.discrete;
