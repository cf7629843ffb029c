package org.beamwright.coordinator.service;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.proto.v1.JobStatus.State;

/** Gives jobs their turns and journals how they end. Its lock guards every change to a job. */
final class Scheduler implements JobRun.Supervisor {
    /** A case that brings the coordinator down must not do so for ever. */
    static final int MAX_RUNS = 10;

    /** Of fixed width, so that the texts sort as the times do. */
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);

    private final ServiceContext context;
    private final Journal journal;
    private final JobTable table;
    private final Map<String, JobRun> runs = new ConcurrentHashMap<>();
    private final Map<JobStatus.Source, Long> lastTurns = new EnumMap<>(JobStatus.Source.class);
    private long turn;
    private Instant lastEnd;
    private volatile boolean closed;

    Scheduler(ServiceContext context, Journal journal, JobTable table) {
        this.context = context;
        this.journal = journal;
        this.table = table;
        lastEnd = table.statuses().stream()
                .filter(Jobs::hasEnded)
                .map(job -> Instant.parse(job.getFinishedAt()))
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
    }

    static String text(Instant time) {
        return TIME.format(time);
    }

    String now() {
        return text(context.clock().instant());
    }

    /** No two jobs end at the same time, nor out of order, so that a time marks how far the ends have been reported. */
    synchronized String endTime() {
        lastEnd = Collections.max(List.of(context.clock().instant(), lastEnd.plus(1, ChronoUnit.MICROS)));
        return text(lastEnd);
    }

    int running() {
        return runs.size();
    }

    Optional<JobRun> runOf(String id) {
        return Optional.ofNullable(runs.get(id));
    }

    /** Starts jobs while there is room: first those that were interrupted, then the oldest of each source in turn. */
    synchronized void advance() {
        while (!closed
                && runs.size() < context.limits().running()
                && context.diskTrouble().isEmpty()) {
            Optional<JobStatus> next = table.statuses().stream()
                    .filter(job -> job.getState() == State.QUEUED || job.getState() == State.RUNNING)
                    .filter(job ->
                            !runs.containsKey(job.getId()) && context.data().holds(job.getId()))
                    .min(Comparator.comparingLong(
                            job -> job.getState() == State.RUNNING ? -1 : lastTurns.getOrDefault(job.getSource(), 0L)));
            if (next.isEmpty()) {
                return;
            }
            start(next.get());
        }
    }

    /** Stops the job's run, if it has one. Nothing that the run does afterwards counts. */
    synchronized void stop(String id) {
        Optional.ofNullable(runs.remove(id)).ifPresent(JobRun::stop);
    }

    /** Journals a job's new state. */
    synchronized void change(JobStatus changed) {
        // A run does not hear that files have arrived since it began.
        JobStatus job = changed.toBuilder()
                .setOutdated(
                        table.job(changed.getId()).orElseThrow().getStatus().getOutdated())
                .build();
        boolean ended = Jobs.hasEnded(job);
        table.update(
                ended ? job.toBuilder().clearStage().setFinishedAt(endTime()).build() : job);
        if (ended && job.getFinishedAt().isEmpty()) {
            JobMetrics.latency(context.meters(), job.getState())
                    .record(Duration.between(
                            Instant.parse(job.getSubmittedAt()), context.clock().instant()));
        }
        context.log().accept("job " + job.getId() + ": " + JobMetrics.word(job.getState()));
    }

    @Override
    public synchronized void adopt(JobRun run, Path planFolder) throws IOException {
        String id = run.job().getId();
        if (!isCurrent(run)) {
            throw new CancellationException("the job was stopped");
        }
        context.data().writeTrace(id, run.trace());
        Folders.rename(planFolder, context.data().plan(id));
    }

    @Override
    public synchronized void ended(JobRun run, JobStatus outcome) {
        if (!isCurrent(run)) {
            return;
        }
        try {
            change(outcome);
            runs.remove(outcome.getId());
            advance();
        } catch (RefusedException noLongerLeading) {
            close();
        }
    }

    /** Stops every run and journals nothing, so that the next leader resumes them. It must not wait for Kafka. */
    void close() {
        closed = true;
        runs.values().forEach(JobRun::stop);
    }

    private boolean isCurrent(JobRun run) {
        return !closed && run.equals(runs.get(run.job().getId()));
    }

    private void start(JobStatus job) {
        if (job.getState() == State.RUNNING && job.getRuns() >= MAX_RUNS) {
            change(job.toBuilder()
                    .setState(State.FAILED)
                    .setReason("a coordinator has started this job " + MAX_RUNS
                            + " times without ending it; check that the coordinator has enough memory")
                    .build());
            return;
        }
        JobStatus running = job.toBuilder()
                .setState(State.RUNNING)
                .setRuns(job.getRuns() + 1)
                .build();
        change(running);
        turn++;
        lastTurns.put(job.getSource(), turn);
        JobRun run = new JobRun(running, context, journal, this);
        runs.put(job.getId(), run);
        run.start();
        if (closed) {
            run.stop();
        }
    }
}
