/** Exact tests on counts, on arrays. Uses no other method's internals. */
package dev.winnow.core.discrete;
