package org.beamwright.coordinator.cluster;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.kafka.PackedValue;
import org.beamwright.proto.kafka.Publisher;
import org.beamwright.proto.v1.ValueLocation;
import org.beamwright.proto.v1.ValueRef;

/** The large values of one job. Each is encoded once and sent when a task first needs it, so a replay sends none. */
final class JobValues {
    /** A value, and every value that it refers to. */
    private record Known(ValueRef ref, Set<ByteString> needs) {}

    private final IdentityHashMap<Object, Known> byObject = new IdentityHashMap<>();
    private final Map<ByteString, PackedValue> packed = new ConcurrentHashMap<>();
    private final Map<ByteString, ValueLocation> stored = new ConcurrentHashMap<>();

    /** Returns a writer that adds the hash of every value that it meets to the set. */
    ValueWriter writer(Set<ByteString> needs) {
        return new ValueWriter() {
            @Override
            public <V> ValueRef put(V value, Function<V, Message> encode) {
                Known known = know(value, encode, needs);
                needs.addAll(known.needs());
                return known.ref();
            }
        };
    }

    List<ValueLocation> locate(Set<ByteString> needs, Publisher publisher) {
        List<ValueLocation> locations = new ArrayList<>();
        for (ByteString hash : needs) {
            ValueLocation location = stored.get(hash);
            if (location == null) {
                location = publisher.store(Objects.requireNonNull(packed.get(hash)));
                stored.put(hash, location);
            }
            locations.add(location);
        }
        return locations;
    }

    /** Makes the next task that needs one of these values send it again. */
    void gone(List<ValueLocation> locations) {
        locations.forEach(location -> stored.remove(location.getSha256(), location));
    }

    private synchronized <V> Known know(V value, Function<V, Message> encode, Set<ByteString> needs) {
        Known known = byObject.get(value);
        if (known == null) {
            // The encoder puts nested values through the task's own writer, so its set is lent to this value.
            Set<ByteString> outer = Set.copyOf(needs);
            needs.clear();
            PackedValue fresh = PackedValue.of(encode.apply(value).toByteString());
            packed.putIfAbsent(fresh.sha256(), fresh);
            needs.add(fresh.sha256());
            known = new Known(ValueRef.newBuilder().setSha256(fresh.sha256()).build(), Set.copyOf(needs));
            byObject.put(value, known);
            needs.addAll(outer);
        }
        return known;
    }
}
