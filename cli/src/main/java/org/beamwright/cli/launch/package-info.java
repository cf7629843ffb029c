/** What bin/beamwright runs: it prepares the JVM, then hands over to the commands. */
@NullMarked
package org.beamwright.cli.launch;

import org.jspecify.annotations.NullMarked;
