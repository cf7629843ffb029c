/** The folder that holds a finished plan. */
@NullMarked
package org.beamwright.formats.plan;

import org.jspecify.annotations.NullMarked;
