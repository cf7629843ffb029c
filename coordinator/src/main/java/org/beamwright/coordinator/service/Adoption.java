package org.beamwright.coordinator.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.formats.dicom.DicomHeader;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.v1.JobOrder;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.proto.v1.JournalEntry;
import org.beamwright.proto.v1.JournalledJob;

/**
 * Brings the journal up to the data folder when a coordinator begins to lead. The folder may have been restored from a
 * backup or moved to another broker, or a power cut may have taken the journal's last records.
 */
final class Adoption {
    private final ServiceContext context;
    private final JobStore data;

    private Adoption(ServiceContext context) {
        this.context = context;
        data = context.data();
    }

    /** Returns the journal's entries, after writing to it those that only the folder had. */
    static Map<String, JournalEntry> complete(
            ServiceContext context, Journal journal, Map<String, JournalEntry> journalled) {
        Map<String, JournalEntry> found;
        try {
            found = new Adoption(context).laterOnDisk(journalled);
        } catch (IOException e) {
            throw new InputException("the data folder cannot be read (" + e + "); check its permissions", e);
        }
        journal.writeAll(found);
        long jobs = found.values().stream().filter(JournalEntry::hasJob).count();
        if (jobs > 0) {
            context.log().accept("adopted " + jobs + " jobs from the data folder, which the journal lacked");
        }
        Map<String, JournalEntry> all = new HashMap<>(journalled);
        all.putAll(found);
        return all;
    }

    private Map<String, JournalEntry> laterOnDisk(Map<String, JournalEntry> journalled) throws IOException {
        Map<String, JournalEntry> found = new HashMap<>();
        for (String id : data.goneIds()) {
            if (!journalled.containsKey(id)) {
                found.put(
                        id,
                        JournalEntry.newBuilder()
                                .setVersion(Journal.VERSION)
                                .setExpired(true)
                                .build());
            }
        }
        for (String id : data.ids()) {
            JournalEntry known = journalled.getOrDefault(id, JournalEntry.getDefaultInstance());
            Optional<JournalledJob> kept = known.hasJob()
                    ? data.status(id)
                            .filter(job -> job.getRevision() > known.getJob().getRevision())
                    : data.status(id).or(() -> inferred(id));
            kept.ifPresent(job -> found.put(id, Journal.entry(job)));
        }
        return found;
    }

    /** Works out from its files where a job stands that has no record of it, as in a folder of version 0.1.0. */
    private Optional<JournalledJob> inferred(String id) {
        try {
            JobOrder order = data.order(id);
            JobStatus.Builder job = JobStatus.newBuilder()
                    .setId(id)
                    .setRequestId(order.getRequest().getRequestId())
                    .setLabel(order.getRequest().getLabel())
                    .setSource(order.getSourceValue() > 0 ? order.getSource() : sourceOf(id))
                    .setSubmittedAt(modified(data.job(id).resolve(JobStore.ORDER)))
                    .setState(JobStatus.State.QUEUED);
            if (Files.isDirectory(data.plan(id))) {
                Planning.Criteria criteria = context.planning().criteria(data.plan(id));
                job.setState(JobStatus.State.DONE)
                        .setFinishedAt(modified(data.plan(id)))
                        .setRuns(1)
                        .setEvaluations(data.trace(id).size())
                        .setCriteriaMet(criteria.met())
                        .setCriteriaTotal(criteria.total());
            } else if (Submission.isImaging(job.getSource())) {
                // It may have been cancelled or held, and its plan would go to the archive.
                job.setState(JobStatus.State.HELD)
                        .setFinishedAt(Scheduler.text(context.clock().instant()))
                        .setReason(
                                "the job was found in the data folder with no record of its state; retry it to plan it");
            }
            long bytes = 0;
            for (Path file : Folders.files(data.job(id).resolve(JobStore.CASE))) {
                bytes += Files.size(file);
            }
            return Optional.of(JournalledJob.newBuilder()
                    .setStatus(job)
                    .setCaseBytes(bytes)
                    .build());
        } catch (IOException | InputException | UnreadableMessageException e) {
            context.log()
                    .accept("job " + id + ": its folder cannot be read ("
                            + e.getClass().getSimpleName() + "), and is left alone");
            return Optional.empty();
        }
    }

    /** The id of a case that intake took follows from its source and its structure set. */
    private JobStatus.Source sourceOf(String id) {
        Path structures = data.job(id).resolve(JobStore.CASE).resolve("RTSTRUCT.dcm");
        String uid = Files.isRegularFile(structures)
                ? DicomHeader.read(structures).map(DicomHeader::sopInstanceUid).orElse("")
                : "";
        return Stream.of(JobStatus.Source.ORTHANC, JobStatus.Source.FOLDER)
                .filter(source -> Submission.idOf(source, uid).equals(id))
                .findFirst()
                .orElse(JobStatus.Source.HTTP);
    }

    private static String modified(Path path) throws IOException {
        return Scheduler.text(Files.getLastModifiedTime(path).toInstant());
    }
}
