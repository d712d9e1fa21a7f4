/** Linear algebra and other plain numerics. May use the packages up to {@code exec}. */
package dev.winnow.core.internal.math;
