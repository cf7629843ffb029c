/** The command that solves one exported fluence problem. */
@NullMarked
package org.beamwright.cli.solve;

import org.jspecify.annotations.NullMarked;
