/** The chance that a mutant takes over a population under sexual selection. */
package dev.winnow.core.fixation;
