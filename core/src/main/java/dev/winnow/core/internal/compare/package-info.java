/** The rules of {@code compare}. May use the shared packages of {@code core}. */
package dev.winnow.core.internal.compare;
