/** How any command is called: the reading of its arguments, and the messages and statuses of its failures. */
@NullMarked
package org.beamwright.cli.calling;

import org.jspecify.annotations.NullMarked;
