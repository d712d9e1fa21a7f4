/** The population model of {@code fixation}, its series and its simulation. */
package dev.winnow.core.internal.fixation;
