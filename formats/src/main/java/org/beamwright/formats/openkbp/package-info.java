/** The OpenKBP format: a folder of sparse CSV files over 128 x 128 x 128 voxels. */
@NullMarked
package org.beamwright.formats.openkbp;

import org.jspecify.annotations.NullMarked;
