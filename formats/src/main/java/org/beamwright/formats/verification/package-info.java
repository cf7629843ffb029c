/** What {@code verify} adds to a plan's folder. */
@NullMarked
package org.beamwright.formats.verification;

import org.jspecify.annotations.NullMarked;
