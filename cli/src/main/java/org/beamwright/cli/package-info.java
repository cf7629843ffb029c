/** The command line: its entry point, and how errors become messages and exit codes. */
@NullMarked
package org.beamwright.cli;

import org.jspecify.annotations.NullMarked;
