package org.beamwright.core.task;

import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;

/** What a worker lends to its tasks: its threads, and a cache bounded in bytes. Losing the cache changes no result. */
public final class Workspace {
    private final Parallel parallel;
    private final Cache cache;
    private final Consumer<CacheUse> uses;

    public Workspace(Parallel parallel, long capacityBytes) {
        this(parallel, new Cache(capacityBytes), use -> {});
    }

    private Workspace(Parallel parallel, Cache cache, Consumer<CacheUse> uses) {
        this.parallel = parallel;
        this.cache = cache;
        this.uses = uses;
    }

    /** Returns the same threads and cache for one task. The receiver hears what that needs of the cache, on any thread and perhaps repeatedly. */
    @Internal
    public Workspace reportingTo(Consumer<CacheUse> receiver) {
        return new Workspace(parallel, cache, receiver);
    }

    public Parallel parallel() {
        return parallel;
    }

    /** Returns the value kept under the key, computing it once however many threads ask. */
    public <T> T cached(Object key, Class<T> type, Supplier<T> compute, ToLongFunction<T> bytes) {
        return type.cast(cache.get(key, compute, bytes, uses));
    }

    public long cacheHits() {
        return cache.hits();
    }

    public long cacheMisses() {
        return cache.misses();
    }

    public long cacheBytes() {
        return cache.bytes();
    }
}
