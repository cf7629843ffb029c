/** Cases and doses as NIfTI or NRRD images. */
@NullMarked
package org.beamwright.formats.image;

import org.jspecify.annotations.NullMarked;
