/** The kit from which reports are drawn: pages, tables, charts and slices, as HTML and SVG that need no other file. */
@NullMarked
package org.beamwright.formats.html;

import org.jspecify.annotations.NullMarked;
