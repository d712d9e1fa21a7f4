/** Bounds for any selection, on arrays. Uses no other method's internals. */
package dev.winnow.core.posthoc;
