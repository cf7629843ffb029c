/** Which structure owns each voxel, and which voxels become the rows of a fluence problem. */
@NullMarked
package org.beamwright.core.sampling;

import org.jspecify.annotations.NullMarked;
