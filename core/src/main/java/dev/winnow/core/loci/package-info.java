/** Lead variants and their loci, on arrays. */
package dev.winnow.core.loci;
