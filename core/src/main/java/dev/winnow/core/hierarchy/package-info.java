/** Groups first, and then the tests within them, on arrays. */
package dev.winnow.core.hierarchy;
