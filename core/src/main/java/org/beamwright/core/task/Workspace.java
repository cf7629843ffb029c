package org.beamwright.core.task;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.beamwright.core.Parallel;
import org.jspecify.annotations.Nullable;

/** What a worker lends to its tasks: its threads, and a cache bounded in bytes. Losing the cache changes no result. */
public final class Workspace {
    private static final class Entry {
        final CompletableFuture<Object> value = new CompletableFuture<>();
        long bytes;
    }

    private final Parallel parallel;
    private final long capacityBytes;
    private final Map<Object, Entry> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
    private long usedBytes;
    private long hits;
    private long misses;

    public Workspace(Parallel parallel, long capacityBytes) {
        this.parallel = parallel;
        this.capacityBytes = capacityBytes;
    }

    public Parallel parallel() {
        return parallel;
    }

    /** Returns the value kept under the key, computing it once however many threads ask. */
    public <T> T cached(Object key, Class<T> type, Supplier<T> compute, ToLongFunction<T> bytes) {
        Entry fresh = new Entry();
        Entry known = claim(key, fresh);
        if (known != null) {
            return type.cast(Workers.await(known.value));
        }
        try {
            T value = compute.get();
            admit(fresh, Math.max(1, bytes.applyAsLong(value)));
            fresh.value.complete(value);
            return value;
        } catch (RuntimeException | Error e) {
            forget(key);
            fresh.value.completeExceptionally(e);
            throw e;
        }
    }

    public synchronized long cacheHits() {
        return hits;
    }

    public synchronized long cacheMisses() {
        return misses;
    }

    public synchronized long cacheBytes() {
        return usedBytes;
    }

    private synchronized @Nullable Entry claim(Object key, Entry fresh) {
        Entry known = leastRecentFirst.putIfAbsent(key, fresh);
        if (known == null) {
            misses++;
        } else {
            hits++;
        }
        return known;
    }

    private synchronized void forget(Object key) {
        leastRecentFirst.remove(key);
    }

    private synchronized void admit(Entry entry, long bytes) {
        entry.bytes = bytes;
        usedBytes += bytes;
        Iterator<Entry> oldest = leastRecentFirst.values().iterator();
        while (usedBytes > capacityBytes && oldest.hasNext()) {
            Entry candidate = oldest.next();
            // An entry of no size is still being computed.
            if (candidate.bytes > 0) {
                usedBytes -= candidate.bytes;
                oldest.remove();
            }
        }
    }
}
