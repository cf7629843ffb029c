/** How tasks and their results become protobuf messages, and the conversions that all kinds share. */
@NullMarked
package org.beamwright.proto;

import org.jspecify.annotations.NullMarked;
