package org.beamwright.proto;

import com.google.protobuf.Message;
import org.beamwright.core.task.Task;

/** Puts one kind of task and its result on the wire. Equal tasks must give equal bytes, which name the task. */
public interface TaskCodec<T extends Task<R>, R> {
    /** The kind's name on the wire and in metrics, such as "evaluate-beams". */
    String kind();

    Class<T> type();

    Message encodeTask(T task, ValueWriter values);

    T decodeTask(Payload payload, ValueReader values);

    /** A result may be of any size: a large one travels in chunks. */
    Message encodeResult(R result);

    R decodeResult(Payload payload);
}
