package org.beamwright.coordinator.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.v1.JobStatus;

/** Keeps one intake polling while this coordinator leads, through whatever goes wrong with its source. */
public final class IntakeLoop {
    private static final Duration REST = Duration.ofMillis(500);
    private static final Duration REST_AFTER_TROUBLE = Duration.ofSeconds(3);

    /** How an intake is doing. Its trouble is empty when it has none. */
    public record Report(JobStatus.Source source, String trouble, List<Intake.Waiting> waiting) {}

    private final Intake.Opener opener;
    private final Consumer<String> log;
    private volatile Report report;

    IntakeLoop(Intake.Opener opener, MeterRegistry meters, Consumer<String> log) {
        this.opener = opener;
        this.log = log;
        report = new Report(opener.source(), "", List.of());
        Gauge.builder("beamwright.intake.up", () -> report().trouble().isEmpty() ? 1 : 0)
                .tag("source", name())
                .description("0 while a source cannot be read or written")
                .register(meters);
        Gauge.builder("beamwright.intake.waiting", () -> report().waiting().size())
                .tag("source", name())
                .description("Structure sets that lack their CT or a rule")
                .register(meters);
    }

    Report report() {
        return report;
    }

    /** Polls until the thread that it returns is interrupted. */
    Thread start(Jobs jobs) {
        return Daemons.start("intake-" + name(), () -> {
            try (Intake intake = opener.open().get()) {
                while (!Thread.currentThread().isInterrupted()) {
                    Daemons.pause(pollOnce(intake, jobs) ? REST : REST_AFTER_TROUBLE);
                }
            } catch (CancellationException termEnded) {
                report = new Report(opener.source(), "", List.of());
            }
        });
    }

    private boolean pollOnce(Intake intake, Jobs jobs) {
        String trouble = "";
        try {
            intake.poll(jobs);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            trouble = e.getMessage() == null ? e.toString() : e.getMessage();
        }
        if (Thread.currentThread().isInterrupted()) {
            return true;
        }
        if (trouble.isEmpty() != report.trouble().isEmpty()) {
            // The cause may name a file, and so a patient.
            log.accept(name() + " intake: "
                    + (trouble.isEmpty() ? "working again" : "in trouble, and retrying; the page says why"));
        }
        report = new Report(opener.source(), trouble, intake.waiting());
        return trouble.isEmpty();
    }

    private String name() {
        return JobMetrics.word(opener.source());
    }
}
