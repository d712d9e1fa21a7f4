/** The options and formulas of {@code cluster}. May use the shared packages of core. */
package dev.winnow.core.internal.cluster;
