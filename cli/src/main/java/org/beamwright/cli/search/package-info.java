/** The options that choose a plan's beams. */
@NullMarked
package org.beamwright.cli.search;

import org.jspecify.annotations.NullMarked;
