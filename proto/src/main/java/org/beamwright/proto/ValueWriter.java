package org.beamwright.proto;

import com.google.protobuf.Message;
import java.util.function.Function;
import org.beamwright.proto.v1.ValueRef;

/** Lets a task refer to a large value instead of holding it. */
public interface ValueWriter {
    /** Encodes and sends the value the first time that a job meets this object. The encoder may put further values. */
    <V> ValueRef put(V value, Function<V, Message> encode);
}
