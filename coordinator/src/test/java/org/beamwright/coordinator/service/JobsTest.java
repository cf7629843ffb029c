package org.beamwright.coordinator.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.beamwright.proto.v1.JobStatus.Source.HTTP;
import static org.beamwright.proto.v1.JobStatus.Source.KAFKA;
import static org.beamwright.proto.v1.JobStatus.Source.ORTHANC;
import static org.beamwright.proto.v1.JobStatus.State.CANCELLED;
import static org.beamwright.proto.v1.JobStatus.State.DONE;
import static org.beamwright.proto.v1.JobStatus.State.FAILED;
import static org.beamwright.proto.v1.JobStatus.State.QUEUED;
import static org.beamwright.proto.v1.JobStatus.State.RUNNING;
import static org.beamwright.proto.v1.JobStatus.State.STORING;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.beamwright.coordinator.service.RefusedException.Reason;
import org.beamwright.core.InputException;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomWriter;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobOrder;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.proto.v1.JournalEntry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobsTest {
    @TempDir
    Path folder;

    private Desk desk;

    @BeforeEach
    void open() {
        desk = new Desk(folder);
    }

    @AfterEach
    void close() throws InterruptedException {
        desk.close();
    }

    @Test
    void aJobIsJournalledAtEachStepAndNeitherJournalNorLogNamesItsPatient() throws Exception {
        String id = submit(HTTP, "a");
        Desk.Underway plan = desk.nextStarted();
        assertThat(plan.assignment().casePath()).hasFileName("case.mat");
        plan.assignment().evaluated(1, 9, 7.5, 7.5);
        plan.assignment().evaluated(2, 9, 8.5, 7.5);
        desk.jobs().tick();
        desk.jobs().tick();
        JobStatus job = desk.finish(plan);

        assertThat(desk.journalledStates(id)).containsExactly(QUEUED, RUNNING, DONE);
        assertThat(desk.events)
                .filteredOn(event -> event.getKind() == JobEvent.Kind.PROGRESS)
                .hasSize(1);
        assertThat(job.getBestObjective()).isEqualTo(7.5);
        assertThat(desk.jobs().trace(job)).containsExactly(7.5, 8.5);
        assertThat(desk.jobs().origin(job)).contains("Doe");
        assertThat(desk.entries + " " + desk.events + desk.log).doesNotContain("Doe");
    }

    @Test
    void aRepeatedRequestFindsItsJobAndAChangedOneIsRefused() throws Exception {
        String id = submit(HTTP, "a");
        assertThat(desk.submit(HTTP, "a", 10))
                .matches(receipt -> receipt.repeated() && receipt.job().getId().equals(id));
        assertRefused(() -> desk.submit(HTTP, "a", 11), Reason.CONFLICT);
        assertThat(submit(HTTP, "")).isNotEqualTo(submit(HTTP, ""));
    }

    @Test
    void sourcesTakeTurnsAndTheQueueIsBounded() throws Exception {
        List<String> flood = List.of(
                submit(KAFKA, "1"), submit(KAFKA, "2"), submit(KAFKA, "3"), submit(KAFKA, "4"), submit(KAFKA, "5"));
        String lone = submit(HTTP, "lone");
        assertRefused(() -> submit(HTTP, "one too many"), Reason.QUEUE_FULL);
        assertThat(desk.jobs().count(RUNNING)).isEqualTo(2);

        Desk.Underway first = desk.nextStarted();
        Desk.Underway second = desk.nextStarted();
        desk.finish(first);
        assertThat(desk.nextStarted().id()).isEqualTo(lone);
        desk.finish(second);
        assertThat(desk.nextStarted().id()).isEqualTo(flood.get(2));
    }

    @Test
    void cancellingStopsTheRunAndGivesItsTurnAway() throws Exception {
        String id = submit(HTTP, "a");
        Desk.Underway plan = desk.nextStarted();
        submit(HTTP, "b");
        String queued = submit(HTTP, "c");
        desk.jobs().cancel(id);
        desk.jobs().cancel(id);
        plan.end().complete(true);

        assertThatThrownBy(plan.assignment()::awaitLease).isInstanceOf(CancellationException.class);
        assertThat(desk.jobs().status(queued).getState()).isEqualTo(RUNNING);
        desk.close();
        assertThat(desk.journalledStates(id)).containsExactly(QUEUED, RUNNING, CANCELLED);
        assertThat(desk.jobs().planFolder(desk.jobs().status(id))).isEmpty();
    }

    @Test
    void aRestartResumesAJobButNotForEver() throws Exception {
        String id = submit(HTTP, "a");
        assertThat(desk.nextStarted().assignment().resumed()).isFalse();
        for (int run = 2; run <= Scheduler.MAX_RUNS; run++) {
            desk.restart();
            assertThat(desk.nextStarted().assignment().resumed()).isTrue();
        }
        desk.restart();
        assertThat(desk.jobs().status(id).getReason()).contains("10 times");
    }

    @Test
    void aPlanThatWasWrittenButNotJournalledIsNotMadeAgain() throws Exception {
        String id = submit(HTTP, "a");
        JournalEntry running = desk.entries.get(id);
        desk.finish(desk.nextStarted());
        desk.entries.put(id, running);
        desk.restart();
        assertThat(desk.await(id, Jobs::hasEnded).getState()).isEqualTo(DONE);
    }

    @Test
    void aCoordinatorWithAnotherDataFolderLeavesTheJobAlone(@TempDir Path elsewhere) throws Exception {
        String id = submit(HTTP, "a");
        try (Desk other = new Desk(elsewhere)) {
            other.entries.putAll(desk.entries);
            other.restart();
            assertThat(other.jobs().status(id).getStage()).contains("another coordinator");
            assertThat(other.journalledStates(id)).isEmpty();
            desk.jobs().close();
        }
    }

    @Test
    void withoutTheLeaseNothingIsTakenAndNoPlanIsAdopted() throws Exception {
        String id = submit(HTTP, "a");
        Desk.Underway plan = desk.nextStarted();
        desk.leaseHolds.set(false);
        plan.end().complete(true);
        assertRefused(() -> submit(HTTP, "b"), Reason.NOT_LEADING);
        assertRefused(() -> desk.jobs().cancel(id), Reason.NOT_LEADING);
        Thread.sleep(300);
        assertThat(desk.jobs().planFolder(desk.jobs().status(id))).isEmpty();
        desk.leaseHolds.set(true);
        assertThat(desk.await(id, Jobs::hasEnded).getState()).isEqualTo(DONE);
    }

    @Test
    void aFullDiskRefusesNewJobsAndFailsNone() throws Exception {
        String id = submit(HTTP, "a");
        desk.freeBytes.set(0);
        desk.nextStarted()
                .end()
                .completeExceptionally(new UncheckedIOException(new IOException("No space left on device")));
        desk.await(id, job -> job.getStage().contains("disk is full"));
        assertRefused(() -> submit(HTTP, "b"), Reason.DISK_FULL);

        desk.freeBytes.set(Long.MAX_VALUE);
        Desk.Underway again = desk.nextStarted();
        assertThat(again.assignment().resumed()).isTrue();
        assertThat(desk.finish(again).getState()).isEqualTo(DONE);
    }

    @Test
    void lateFilesRestartOrReviveAJobAndMarkAFinishedPlanOutdated() throws Exception {
        String id = desk.submit(ORTHANC, "set", 10).job().getId();
        Desk.Underway partial = desk.nextStarted();
        desk.submit(ORTHANC, "set", 20);
        partial.end().complete(true);
        Desk.Underway second = desk.nextStarted();
        second.end()
                .completeExceptionally(new InputException(second.assignment().casePath() + " has a gap"));
        assertThat(desk.await(id, Jobs::hasEnded).getReason()).isEqualTo("case has a gap");

        desk.submit(ORTHANC, "set", 30);
        Desk.Underway whole = desk.nextStarted();
        assertThat(whole.assignment().casePath()).hasSize(30);
        assertThat(desk.finish(whole).getOutdated()).isFalse();
        desk.jobs().stored(id);
        assertThat(desk.journalledStates(id))
                .containsExactly(QUEUED, RUNNING, QUEUED, RUNNING, FAILED, QUEUED, RUNNING, STORING, DONE);
        assertThat(desk.submit(ORTHANC, "set", 40).job()).matches(job -> job.getOutdated() && job.getState() == DONE);
    }

    @Test
    void retentionDeletesEndedJobsButRemembersWhichStructureSetsWerePlanned() throws Exception {
        String upload = submit(HTTP, "a");
        String imaging = submit(ORTHANC, "b");
        String unfinished = submit(HTTP, "c");
        desk.jobs().cancel(upload);
        desk.jobs().cancel(imaging);
        Path stray = Files.createDirectory(folder.resolve("jobs/0123456789abcdef"));
        Path foreign = Files.createDirectory(folder.resolve("jobs/notes"));
        desk.pass(Duration.ofDays(29));
        desk.sweep();
        assertThat(Folders.children(folder.resolve("jobs"))).hasSize(5).contains(stray);

        desk.pass(Duration.ofDays(2));
        desk.sweep();
        desk.restart();
        assertThat(Folders.children(folder.resolve("jobs")))
                .containsExactlyInAnyOrder(foreign, folder.resolve("jobs").resolve(unfinished));
        assertThat(desk.jobs().list()).extracting(JobStatus::getId).containsExactly(unfinished);
        assertThat(desk.entries).doesNotContainKey(upload);
        assertThat(desk.jobs().isNews(imaging, 99)).isFalse();
    }

    @Test
    void aNewJournalAdoptsEveryJobAsItStoodAndDeletesNone() throws Exception {
        String done = submit(HTTP, "done");
        desk.finish(desk.nextStarted());
        String deleted = submit(ORTHANC, "deleted");
        desk.nextStarted();
        desk.jobs().cancel(deleted);
        desk.jobs().delete(deleted);
        String cancelled = submit(KAFKA, "cancelled");
        desk.nextStarted();
        desk.jobs().cancel(cancelled);
        String running = submit(HTTP, "running");
        desk.nextStarted();
        List<JobStatus> ended = List.of(desk.jobs().status(done), desk.jobs().status(cancelled));

        desk.entries.clear();
        desk.restart();
        desk.sweep();
        assertThat(desk.nextStarted().id()).isEqualTo(running);
        assertThat(desk.jobs().list()).hasSize(3).containsAll(ended);
        assertThat(desk.entries).containsOnlyKeys(done, deleted, cancelled, running);
        assertThat(desk.jobs().isNews(deleted, 99)).isFalse();
    }

    @Test
    void aChangeThatTheJournalLostIsTakenFromTheDisk() throws Exception {
        String id = submit(HTTP, "a");
        JournalEntry running = desk.entries.get(id);
        desk.jobs().cancel(id);
        desk.entries.put(id, running);
        desk.restart();
        assertThat(desk.jobs().status(id).getState()).isEqualTo(CANCELLED);
    }

    @Test
    void aFolderWithNoRecordOfItsStateIsAdoptedByItsFiles() throws Exception {
        String done = submit(HTTP, "done");
        desk.finish(desk.nextStarted());
        List<String> ids = List.of(done, submit(HTTP, "upload"), submit(ORTHANC, "imaging"));
        for (String id : ids) {
            Files.delete(folder.resolve("jobs").resolve(id).resolve("status.pb"));
        }
        desk.entries.clear();
        desk.restart();
        assertThat(ids)
                .extracting(id -> desk.jobs().status(id).getState())
                .containsExactly(DONE, RUNNING, JobStatus.State.HELD);

        desk.pass(Duration.ofDays(31));
        desk.sweep();
        assertThat(desk.jobs().list()).extracting(JobStatus::getId).containsExactlyInAnyOrder(ids.get(1), ids.get(2));
    }

    @Test
    void aFolderOfTheFirstReleaseTellsItsSourceAndItsPatientByItsStructureSet() throws Exception {
        String id = Submission.idOf(ORTHANC, "1.2.3");
        Path job = Files.createDirectories(folder.resolve("jobs").resolve(id).resolve("case"))
                .getParent();
        DicomWriter.write(
                new DataSet()
                        .put(Tag.SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1.481.3")
                        .put(Tag.SOP_INSTANCE_UID, "1.2.3")
                        .put(Tag.PATIENT_ID, "P9"),
                job.resolve("case/RTSTRUCT.dcm"));
        Files.write(
                job.resolve("order.pb"),
                JobOrder.newBuilder().setVersion(1).build().toByteArray());
        desk.restart();
        JobStatus adopted = desk.jobs().status(id);
        assertThat(adopted).returns(ORTHANC, JobStatus::getSource).returns(JobStatus.State.HELD, JobStatus::getState);
        assertThat(desk.jobs().facts(adopted).patient().id()).isEqualTo("P9");
        assertThat(desk.jobs().isNews(id, Files.size(job.resolve("case/RTSTRUCT.dcm"))))
                .isFalse();
    }

    @Test
    void lateFilesMarkARetryOfTheirCaseOutdated() throws Exception {
        Submission arrival = new Submission("00000000000000aa", ORTHANC, JobRequest.getDefaultInstance(), "");
        desk.jobs().submit(arrival, draft -> draft.add("case.mat", new ByteArrayInputStream(new byte[10])));
        desk.finish(desk.nextStarted());
        desk.jobs().stored(arrival.id());
        String id = desk.jobs().retry(arrival.id(), request -> request).job().getId();
        Desk.Underway again = desk.nextStarted();
        assertThat(again.assignment().casePath()).hasSize(10);

        desk.jobs().submit(arrival, draft -> draft.add("case.mat", new ByteArrayInputStream(new byte[20])));
        assertThat(desk.finish(again))
                .matches(job -> job.getId().equals(id) && job.getOutdated() && job.getState() == STORING);
    }

    private String submit(JobStatus.Source source, String key) throws IOException {
        return desk.submit(source, key, 10).job().getId();
    }

    private static void assertRefused(ThrowingCallable call, Reason reason) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        RefusedException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }
}
