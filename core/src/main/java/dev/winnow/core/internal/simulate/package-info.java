/** Data with a known truth. May use the shared packages of core. */
package dev.winnow.core.internal.simulate;
