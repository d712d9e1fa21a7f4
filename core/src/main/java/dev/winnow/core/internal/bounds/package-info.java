/**
 * Post hoc bounds on selections, from any calibration. May use the packages up to {@code
 * assumptions}.
 */
package dev.winnow.core.internal.bounds;
