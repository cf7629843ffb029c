package org.beamwright.proto;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.beamwright.core.task.Task;

/** The codecs that a process knows. */
public final class TaskKinds {
    public static final TaskKinds NONE = new TaskKinds(Map.of());

    private final Map<String, TaskCodec<?, ?>> byKind;

    private TaskKinds(Map<String, TaskCodec<?, ?>> byKind) {
        this.byKind = byKind;
    }

    public TaskKinds with(TaskCodec<?, ?> codec) {
        Map<String, TaskCodec<?, ?>> more = new TreeMap<>(byKind);
        if (more.put(codec.kind(), codec) != null) {
            throw new IllegalArgumentException("two kinds of task are called " + codec.kind());
        }
        return new TaskKinds(more);
    }

    public List<String> names() {
        return List.copyOf(byKind.keySet());
    }

    public TaskCodec<?, ?> named(String kind) {
        TaskCodec<?, ?> codec = byKind.get(kind);
        if (codec == null) {
            throw UnreadableMessageException.newer("an unknown kind of task");
        }
        return codec;
    }

    @SuppressWarnings("unchecked") // A codec whose type the task has also has the task's result.
    public <R> TaskCodec<Task<R>, R> codecOf(Task<R> task) {
        return (TaskCodec<Task<R>, R>) byKind.values().stream()
                .filter(codec -> codec.type().isInstance(task))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "no codec for " + task.getClass().getName()));
    }
}
