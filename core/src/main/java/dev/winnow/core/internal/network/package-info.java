/** The options of {@code network}. May use the shared packages of core. */
package dev.winnow.core.internal.network;
