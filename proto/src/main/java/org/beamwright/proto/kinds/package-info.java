/** The kinds of task that workers know, with a codec for each. */
@NullMarked
package org.beamwright.proto.kinds;

import org.jspecify.annotations.NullMarked;
