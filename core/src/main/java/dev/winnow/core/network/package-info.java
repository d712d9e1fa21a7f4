/** Graphs from noisy scores, on arrays. Uses no other method's internals. */
package dev.winnow.core.network;
