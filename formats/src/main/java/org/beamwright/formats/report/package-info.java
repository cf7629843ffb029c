/** The reports of a plan and of a comparison between two. */
@NullMarked
package org.beamwright.formats.report;

import org.jspecify.annotations.NullMarked;
