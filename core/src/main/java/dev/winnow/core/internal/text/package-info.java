/** The wording of numbers and messages. Uses no other package. */
package dev.winnow.core.internal.text;
