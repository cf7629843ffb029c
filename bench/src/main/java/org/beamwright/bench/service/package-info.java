/** The service under faults and under load, as real processes on loopback. */
@NullMarked
package org.beamwright.bench.service;

import org.jspecify.annotations.NullMarked;
