/** FDR control with learnt weights, on arrays. Uses no other method's internals. */
package dev.winnow.core.weighted;
