/** The tissues that radiation passes through, and how photons and electrons interact in each. */
@NullMarked
package org.beamwright.core.material;

import org.jspecify.annotations.NullMarked;
