/** The commands that make and compare plans. */
@NullMarked
package org.beamwright.cli.plan;

import org.jspecify.annotations.NullMarked;
