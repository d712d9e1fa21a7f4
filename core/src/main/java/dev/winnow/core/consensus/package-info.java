/** One network from many, on arrays. Uses no other method's internals. */
package dev.winnow.core.consensus;
