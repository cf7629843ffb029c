/**
 * Coupled photon and electron transport in voxels. A {@link org.beamwright.core.montecarlo.Simulation} says what to
 * irradiate and score, and {@link org.beamwright.core.montecarlo.Batches} runs it on the workers.
 */
@NullMarked
package org.beamwright.core.montecarlo;

import org.jspecify.annotations.NullMarked;
