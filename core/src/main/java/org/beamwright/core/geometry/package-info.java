/** Where things are: voxel grids in DICOM patient coordinates, and beams in IEC 61217 angles. */
@NullMarked
package org.beamwright.core.geometry;

import org.jspecify.annotations.NullMarked;
