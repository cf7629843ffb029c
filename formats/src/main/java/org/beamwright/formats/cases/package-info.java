/** A case in any of the forms that it arrives in, and a plan's dose handed back in the forms that suit it. */
@NullMarked
package org.beamwright.formats.cases;

import org.jspecify.annotations.NullMarked;
