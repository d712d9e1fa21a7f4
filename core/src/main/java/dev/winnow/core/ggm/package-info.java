/** Gaussian graphical models, on arrays. Uses no other method's internals. */
package dev.winnow.core.ggm;
