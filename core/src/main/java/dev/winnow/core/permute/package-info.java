/** Error control from shuffles of a design, on arrays. */
package dev.winnow.core.permute;
