/** The protocol file and the built-in protocols. */
@NullMarked
package org.beamwright.formats.protocol;

import org.jspecify.annotations.NullMarked;
