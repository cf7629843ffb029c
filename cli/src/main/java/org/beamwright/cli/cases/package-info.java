/** The commands that look at a case, and the options of every command that reads one. */
@NullMarked
package org.beamwright.cli.cases;

import org.jspecify.annotations.NullMarked;
