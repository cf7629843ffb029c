/**
 * Makes a beam model: simulates thin rays of each energy in water, tunes a source so that their sum matches what was
 * measured, and fits the pencil beam's kernel to that sum.
 */
@NullMarked
package org.beamwright.core.commissioning;

import org.jspecify.annotations.NullMarked;
