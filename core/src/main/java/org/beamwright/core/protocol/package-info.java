/** What the physician asks for: structures, prescriptions, criteria and penalties. */
@NullMarked
package org.beamwright.core.protocol;

import org.jspecify.annotations.NullMarked;
