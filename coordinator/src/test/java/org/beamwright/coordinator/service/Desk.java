package org.beamwright.coordinator.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.proto.v1.JournalEntry;

/** Real jobs and folders, with a journal in memory, a clock and a disk that the test moves, and plans that it ends. */
public final class Desk implements AutoCloseable {
    public static final Limits LIMITS = new Limits(2, 6, 1 << 20, 1000, Duration.ofDays(30));

    /** A plan under way, which waits for the test. */
    public record Underway(Planning.Assignment assignment, CompletableFuture<Boolean> end) {
        public String id() {
            return assignment.job().getId();
        }
    }

    final Map<String, JournalEntry> entries = new ConcurrentHashMap<>();
    final List<JobEvent> events = new CopyOnWriteArrayList<>();
    final List<String> log = new CopyOnWriteArrayList<>();
    final AtomicLong freeBytes = new AtomicLong(Long.MAX_VALUE);
    final AtomicBoolean leaseHolds = new AtomicBoolean(true);
    final ServiceContext context;
    private final BlockingQueue<Underway> started = new LinkedBlockingQueue<>();
    private volatile Instant now = Instant.now();
    private Jobs jobs;

    public Desk(Path folder) {
        context = new ServiceContext(
                new JobStore(folder, freeBytes::get),
                LIMITS,
                new HeldPlanning(),
                new SimpleMeterRegistry(),
                new SetClock(),
                log::add);
        jobs = new Jobs(context, new MemoryJournal(), entries);
    }

    public Jobs jobs() {
        return jobs;
    }

    public Clock clock() {
        return context.clock();
    }

    public void pass(Duration time) {
        now = now.plus(time);
    }

    /** Drops everything but the journal and the disk, as a crash does. */
    public void restart() {
        jobs.close();
        jobs = new Jobs(context, new MemoryJournal(), entries);
        jobs.tick();
    }

    public void sweep() throws IOException {
        jobs.sweep();
    }

    public Underway nextStarted() throws InterruptedException {
        return Objects.requireNonNull(started.poll(60, TimeUnit.SECONDS), "no job started");
    }

    public JobStatus await(String id, Predicate<JobStatus> condition) throws InterruptedException {
        for (int tries = 0; tries < 12_000 && !condition.test(jobs.status(id)); tries++) {
            Thread.sleep(5);
        }
        assertThat(jobs.status(id)).matches(condition);
        return jobs.status(id);
    }

    public JobStatus finish(Underway plan) throws InterruptedException {
        plan.end().complete(true);
        return await(plan.id(), job -> job.getState() != JobStatus.State.RUNNING);
    }

    Jobs.Receipt submit(JobStatus.Source source, String key, int bytes) throws IOException {
        pass(Duration.ofMillis(1));
        Submission submission =
                Submission.of(source, JobRequest.newBuilder().setRequestId(key).build(), "Doe^Jane/ct");
        return jobs.submit(
                submission, draft -> draft.add("wrapper/case.mat", new ByteArrayInputStream(new byte[bytes])));
    }

    List<JobStatus.State> journalledStates(String id) {
        return events.stream()
                .filter(event -> event.getKind() == JobEvent.Kind.CHANGED
                        && event.getJob().getId().equals(id))
                .map(event -> event.getJob().getState())
                .toList();
    }

    @Override
    public void close() throws InterruptedException {
        jobs.close();
        // Runs tidy their scratch folders as they stop, which must not race with JUnit's own tidying.
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith("beamwright-job-")) {
                thread.join();
            }
        }
    }

    private final class MemoryJournal implements Journal {
        @Override
        public void write(String key, JournalEntry entry, JobEvent event) {
            entries.compute(key, (same, old) -> entry);
            Optional.ofNullable(event).ifPresent(events::add);
        }

        @Override
        public void writeAll(Map<String, JournalEntry> written) {
            entries.putAll(written);
        }

        @Override
        public void announce(JobEvent event) {
            events.add(event);
        }

        @Override
        public boolean leaseHolds() {
            return leaseHolds.get();
        }
    }

    private final class HeldPlanning implements Planning {
        @Override
        public void check(JobRequest request) {}

        @Override
        public void plan(Assignment assignment, Path out) {
            Underway plan = new Underway(assignment, new CompletableFuture<>());
            started.add(plan);
            Workers.await(plan.end());
            try {
                Files.writeString(
                        Files.createDirectories(out.resolve("dicom")).resolve("RTPLAN.dcm"),
                        "the plan of " + plan.id());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public Criteria criteria(Path planFolder) {
            return new Criteria(3, 4);
        }

        @Override
        public Optional<String> obstacle() {
            return Optional.empty();
        }
    }

    private final class SetClock extends Clock {
        @Override
        public Instant instant() {
            return now;
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return this;
        }
    }
}
