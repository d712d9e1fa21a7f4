/** The rules of {@code hierarchy}. May use the shared packages of {@code core}. */
package dev.winnow.core.internal.hierarchy;
