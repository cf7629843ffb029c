/** What a dose gives to structures: dose-volume histograms, and the figures read from them. */
@NullMarked
package org.beamwright.core.evaluation;

import org.jspecify.annotations.NullMarked;
