/** DICOM files as trees of attributes (PS3.5 and PS3.10), with no knowledge of what the attributes mean. */
@NullMarked
package org.beamwright.formats.dicom.codec;

import org.jspecify.annotations.NullMarked;
