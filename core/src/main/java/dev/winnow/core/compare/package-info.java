/** What changed between two runs, on arrays. */
package dev.winnow.core.compare;
