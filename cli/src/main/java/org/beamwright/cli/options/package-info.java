/** Options that several commands share. */
@NullMarked
package org.beamwright.cli.options;

import org.jspecify.annotations.NullMarked;
