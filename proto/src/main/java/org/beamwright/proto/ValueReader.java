package org.beamwright.proto;

import java.util.function.Function;
import org.beamwright.proto.v1.ValueRef;

/** Gives a task the large values that it refers to. */
public interface ValueReader {
    /** Fetches and decodes the value once: while a worker keeps it, equal references give the same object. */
    <V> V get(ValueRef ref, Class<V> type, Function<Payload, V> decode);
}
