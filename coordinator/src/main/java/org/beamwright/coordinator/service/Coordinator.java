package org.beamwright.coordinator.service;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.beamwright.core.InputException;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.v1.CoordinatorLease;
import org.jspecify.annotations.Nullable;

/**
 * Stands by while another coordinator holds the lease, and otherwise leads. Two things keep leaders apart: the broker
 * refuses a deposed one's journal writes, and a new one drives nothing until the old one's lease has run out.
 */
public final class Coordinator implements AutoCloseable {
    private static final Duration LEASE_POLL = Duration.ofMillis(250);
    private static final Duration TICK = Duration.ofSeconds(2);
    private static final Duration SWEEP = Duration.ofMinutes(10);

    private final KafkaAccess access;
    private final ServiceContext context;
    private final CoordinatorLease lease;
    private final List<IntakeLoop> intakes;
    private final CompletableFuture<RuntimeException> failure = new CompletableFuture<>();
    private final CompletableFuture<String> placed = new CompletableFuture<>();
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread = Daemons.named("coordinator").newThread(this::serve);
    private volatile @Nullable Term term;
    private volatile String standing = "starting";

    private record Term(Jobs jobs, Journal journal) {}

    /** Creates the topics. A standby takes over once this coordinator has been silent for the length of its lease. */
    public Coordinator(KafkaAccess access, ServiceContext context, Duration leaseLength, List<Intake.Opener> openers) {
        this.access = access;
        this.context = context;
        lease = CoordinatorLease.newBuilder()
                .setHolder(UUID.randomUUID().toString())
                .setMillis(leaseLength.toMillis())
                .build();
        intakes = openers.stream()
                .map(opener -> new IntakeLoop(opener, context.meters(), context.log()))
                .toList();
        JobTopics.create(access);
    }

    /** Returns once this coordinator leads or stands by. */
    public void start() {
        JobMetrics.register(context, () -> Optional.ofNullable(term).map(Term::jobs));
        thread.start();
        Workers.await(placed);
    }

    /** Returns the jobs, or refuses if this coordinator does not lead. */
    public Jobs jobs() {
        Term current = term;
        if (current == null) {
            throw new RefusedException(RefusedException.Reason.NOT_LEADING, "this coordinator is " + standing);
        }
        return current.jobs();
    }

    /** Says why this coordinator cannot serve requests, if it cannot. */
    public Optional<String> notReady() {
        Term current = term;
        if (current == null) {
            return Optional.of("this coordinator is " + standing);
        }
        return current.journal().leaseHolds()
                ? Optional.empty()
                : Optional.of("this coordinator has lost touch with Kafka");
    }

    public List<IntakeLoop.Report> intakes() {
        return intakes.stream().map(IntakeLoop::report).toList();
    }

    /** Completes with the reason if the coordinator cannot go on, as when the journal is a newer version's. */
    public CompletableFuture<RuntimeException> whenFailed() {
        return failure.copy();
    }

    /** Stops the running jobs, which the next leader resumes, and gives up the lead. */
    @Override
    public void close() {
        stopping.countDown();
        Optional.ofNullable(term).ifPresent(current -> current.jobs().close());
        Daemons.join(thread, System.nanoTime() + Duration.ofSeconds(5).toNanos());
        thread.interrupt();
    }

    private void serve() {
        try {
            do {
                standByAndLead();
            } while (rest(TICK));
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    /** Stands by, and then leads for one term. */
    private void standByAndLead() {
        try (LeaseWatch watch = new LeaseWatch(access, lease.getHolder())) {
            while (watch.anotherMayLead()) {
                become("standing by until the lease of another coordinator ends");
                if (!rest(LEASE_POLL)) {
                    return;
                }
            }
            try (KafkaJournal journal = new KafkaJournal(access, lease)) {
                // The old leader may have renewed its lease just before it was fenced.
                do {
                    journal.renew();
                } while (watch.anotherMayLead() && rest(LEASE_POLL));
                try {
                    lead(journal);
                } finally {
                    journal.resign();
                }
            }
        } catch (AuthorizationException e) {
            throw new InputException(
                    "Kafka denies the coordinator a right (" + e.getMessage() + "); docs/access.md lists those needed",
                    e);
        } catch (KafkaException | RefusedException e) {
            become("not leading: " + e.getMessage());
        }
    }

    private void lead(KafkaJournal journal) {
        if (stopping.getCount() == 0) {
            return;
        }
        Jobs jobs = new Jobs(context, journal, journal.read());
        journal.renew();
        tidy(context.data()::clearScratch);
        List<Thread> helpers = new ArrayList<>();
        try {
            term = new Term(jobs, journal);
            become("leading");
            helpers.add(repeat("ticks", TICK, jobs::tick));
            helpers.add(repeat("retention", SWEEP, () -> tidy(jobs::sweep)));
            intakes.forEach(intake -> helpers.add(intake.start(jobs)));
            while (rest(Duration.ofMillis(lease.getMillis() / 5))) {
                journal.renew();
            }
        } finally {
            standing = "no longer leading";
            term = null;
            jobs.close();
            helpers.forEach(Thread::interrupt);
        }
    }

    /** Repeats a chore on a thread of its own, where it cannot delay the lease. */
    private Thread repeat(String name, Duration interval, Runnable chore) {
        return Daemons.start(name, () -> {
            try {
                while (true) {
                    chore.run();
                    Daemons.pause(interval);
                }
            } catch (CancellationException | RefusedException termEnded) {
                // The next term starts its own.
            } catch (RuntimeException | Error e) {
                fail(e);
            }
        });
    }

    private interface Tidying {
        void run() throws IOException;
    }

    private void tidy(Tidying tidying) {
        try {
            tidying.run();
        } catch (IOException e) {
            context.log()
                    .accept("old files in the data folder could not be deleted ("
                            + e.getClass().getSimpleName() + "); check its permissions");
        }
    }

    private void fail(Throwable cause) {
        placed.completeExceptionally(cause);
        failure.complete(
                cause instanceof RuntimeException known ? known : new IllegalStateException(cause.toString(), cause));
    }

    private void become(String next) {
        if (!next.equals(standing)) {
            standing = next;
            context.log().accept("this coordinator is " + next);
            placed.complete(next);
        }
    }

    /** Waits, and returns false as soon as the coordinator is closed. */
    private boolean rest(Duration time) {
        try {
            return !stopping.await(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
