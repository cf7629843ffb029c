package org.beamwright.core.task;

import org.beamwright.core.Internal;

/**
 * An entry of a worker's cache that a task needed, and that a worker without it would have to compute first.
 *
 * @param id the same for as long as that worker keeps the entry
 * @param seconds what it took to compute, less the other entries that it needed
 * @param computed whether this task was the one that computed it
 */
@Internal
public record CacheUse(int id, double seconds, boolean computed) {}
