/** Text as people save it: decoding, CSV and YAML with line numbers, and output that is written whole or not at all. */
@NullMarked
package org.beamwright.formats.text;

import org.jspecify.annotations.NullMarked;
