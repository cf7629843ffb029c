/** The HTTP API, the web page, and the metrics and health endpoints. */
@NullMarked
package org.beamwright.coordinator.http;

import org.jspecify.annotations.NullMarked;
