/** How options are declared, checked and named. May use {@code text}. */
package dev.winnow.core.internal.options;
