/** The rules of {@code loci}. May use the shared packages of {@code core}. */
package dev.winnow.core.internal.loci;
