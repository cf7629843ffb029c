/** Studies of the beam searches on real cases. They run on threads of one process, without a broker. */
@NullMarked
package org.beamwright.bench.search;

import org.jspecify.annotations.NullMarked;
