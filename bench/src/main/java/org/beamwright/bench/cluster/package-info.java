/** How well workers scale on a real broker, and how well {@code capacity} predicts it. */
@NullMarked
package org.beamwright.bench.cluster;

import org.jspecify.annotations.NullMarked;
