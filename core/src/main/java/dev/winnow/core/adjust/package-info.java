/** Adjusted p-values, on arrays. Uses no other method's internals. */
package dev.winnow.core.adjust;
