/** CT series, structure sets, doses and plans, in and out of DICOM. */
@NullMarked
package org.beamwright.formats.dicom;

import org.jspecify.annotations.NullMarked;
