package org.beamwright.worker;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.beamwright.core.Parallel;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Publisher;
import org.beamwright.proto.kafka.ValueFetcher;

/** Takes tasks until it is drained or closed. It outlives a restart of the broker. */
public final class Worker implements AutoCloseable {
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final Publisher publisher;
    private final RunningTasks runningTasks;
    private final Heartbeats heartbeats;
    private final List<TaskConsumer> taskConsumers;

    /** Starts at once; {@code log} hears of retries and other trouble. */
    public Worker(
            KafkaAccess access,
            TaskKinds kinds,
            WorkerSettings settings,
            MeterRegistry registry,
            Consumer<String> log) {
        Workspace workspace = new Workspace(Parallel.of(settings.threads()), settings.cacheBytes());
        WorkerMetrics metrics = new WorkerMetrics(registry, kinds, settings, workspace);
        String id = UUID.randomUUID().toString();
        publisher = new Publisher(access);
        TaskRunner runner = new TaskRunner(kinds, workspace, new ValueFetcher(access));
        runningTasks =
                new RunningTasks(runner, new ResultReporter(publisher, id, settings.name(), metrics, log), metrics);
        heartbeats = new Heartbeats(id, access, publisher, settings, runningTasks, workspace);
        taskConsumers = Stream.generate(() -> new TaskConsumer(access, runningTasks, log))
                .limit(settings.threads())
                .toList();
    }

    /** False once one of its threads has died, which only a restart mends. */
    public boolean healthy() {
        return heartbeats.alive() && taskConsumers.stream().allMatch(TaskConsumer::healthy);
    }

    /** True while the broker answers and the worker takes tasks. */
    public boolean ready() {
        return healthy() && heartbeats.available();
    }

    public long tasksDone() {
        return runningTasks.done();
    }

    /** Takes no more tasks and finishes those in hand. What is unfinished at the limit goes back to other workers. */
    public void drain(Duration limit) {
        heartbeats.draining();
        taskConsumers.forEach(TaskConsumer::stopTaking);
        awaitSlots(limit);
        runningTasks.abandonAll();
        awaitSlots(GRACE);
        heartbeats.leave(GRACE);
        publisher.close();
    }

    @Override
    public void close() {
        drain(Duration.ZERO);
    }

    private void awaitSlots(Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        taskConsumers.forEach(taskConsumer -> taskConsumer.await(deadline));
        runningTasks
                .directedEnds()
                .forEach(end -> TaskConsumer.endsWithin(end, Duration.ofNanos(deadline - System.nanoTime())));
    }
}
