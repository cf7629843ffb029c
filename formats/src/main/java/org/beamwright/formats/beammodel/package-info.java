/** The beam-model file, the measurements that it is tuned to, its report, and water-tank scans. */
@NullMarked
package org.beamwright.formats.beammodel;

import org.jspecify.annotations.NullMarked;
