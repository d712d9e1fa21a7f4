/**
 * The statistics and calibration of {@code permute}. May use the shared packages of {@code core}.
 */
package dev.winnow.core.internal.permute;
