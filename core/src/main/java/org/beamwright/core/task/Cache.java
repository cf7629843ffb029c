package org.beamwright.core.task;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Values that are computed once however many threads ask, and of which the least recently used go when there are too many bytes. */
final class Cache {
    /** The entry that this thread is computing, whose cost must not count the entries that it asks for. */
    private static final ThreadLocal<@Nullable Entry> COMPUTING = new ThreadLocal<>();

    private static final class Entry {
        final int id = ThreadLocalRandom.current().nextInt() >>> 1;
        final CompletableFuture<Object> value = new CompletableFuture<>();
        final List<CacheUse> needed = new ArrayList<>();
        long bytes;
        long ownNanos;
    }

    private final long capacityBytes;
    private final Map<Object, Entry> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
    private long usedBytes;
    private long hits;
    private long misses;

    Cache(long capacityBytes) {
        this.capacityBytes = capacityBytes;
    }

    /** @param uses hears of the entry, and of those that it was computed from */
    <T> Object get(Object key, Supplier<T> compute, ToLongFunction<T> bytes, Consumer<CacheUse> uses) {
        long beganNanos = System.nanoTime();
        Entry fresh = new Entry();
        Entry known = claim(key, fresh);
        if (known == null) {
            fill(key, fresh, compute, bytes);
        }
        Entry entry = known == null ? fresh : known;
        Object value = Workers.await(entry.value);
        double seconds = entry.ownNanos / 1e9;
        entry.needed.forEach(uses);
        uses.accept(new CacheUse(entry.id, seconds, known == null));
        Entry outer = COMPUTING.get();
        if (outer != null) {
            outer.ownNanos -= System.nanoTime() - beganNanos;
            outer.needed.addAll(entry.needed);
            outer.needed.add(new CacheUse(entry.id, seconds, false));
        }
        return value;
    }

    private <T> void fill(Object key, Entry fresh, Supplier<T> compute, ToLongFunction<T> bytes) {
        Entry outer = COMPUTING.get();
        COMPUTING.set(fresh);
        long beganNanos = System.nanoTime();
        try {
            T value = compute.get();
            fresh.ownNanos += System.nanoTime() - beganNanos;
            admit(fresh, Math.max(1, bytes.applyAsLong(value)));
            fresh.value.complete(value);
        } catch (RuntimeException | Error e) {
            forget(key);
            fresh.value.completeExceptionally(e);
            throw e;
        } finally {
            COMPUTING.set(outer);
        }
    }

    synchronized long hits() {
        return hits;
    }

    synchronized long misses() {
        return misses;
    }

    synchronized long bytes() {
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
