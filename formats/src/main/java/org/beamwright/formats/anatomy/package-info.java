/** A CT and its structures put on the planning grid: the body, what lies around it, and their densities. */
@NullMarked
package org.beamwright.formats.anatomy;

import org.jspecify.annotations.NullMarked;
