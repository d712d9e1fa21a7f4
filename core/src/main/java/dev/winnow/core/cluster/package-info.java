/** Clusters with a false clustering rate, on arrays. Uses no other method's internals. */
package dev.winnow.core.cluster;
