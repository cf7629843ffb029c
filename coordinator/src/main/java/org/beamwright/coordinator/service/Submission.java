package org.beamwright.coordinator.service;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.UUID;
import org.beamwright.core.Internal;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;

/**
 * A job that asks to be taken.
 *
 * @param id follows from what must be planned only once, so that a repeat finds the first job
 * @param origin where the case came from; it stays on the coordinator's disk
 * @param caseId the id of the case's first job
 * @param retryOf the job that this one plans again, or empty
 */
public record Submission(
        String id, JobStatus.Source source, JobRequest request, String origin, String caseId, String retryOf) {
    /** Makes the submission of a case's first job. */
    public Submission(String id, JobStatus.Source source, JobRequest request, String origin) {
        this(id, source, request, origin, id, "");
    }

    /** For a client's request. Without a request id, each is a new job. */
    public static Submission of(JobStatus.Source source, JobRequest request, String origin) {
        String key = request.getRequestId().isEmpty() ? UUID.randomUUID().toString() : request.getRequestId();
        return new Submission(digest("request " + key), source, request, origin);
    }

    /** Returns the id of the one job that a structure set from this source gets. */
    public static String idOf(JobStatus.Source source, String structureSetUid) {
        return digest(source.name() + " " + structureSetUid);
    }

    /** Returns 16 hexadecimal digits that stand for the text and do not reveal it. */
    public static String digest(String text) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(hash, 0, 8);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns this submission as a further job of a case, which is a retry unless that id is empty. */
    @Internal
    public Submission ofCase(String firstId, String retriedId) {
        return new Submission(id, source, request, origin, firstId, retriedId);
    }

    /** True if intake took the case by a rule, with no person involved. */
    boolean unattended() {
        return isImaging(source) && caseId.equals(id);
    }

    /** True for the sources that send files on their own, and get the plan back. */
    static boolean isImaging(JobStatus.Source source) {
        return source == JobStatus.Source.FOLDER || source == JobStatus.Source.ORTHANC;
    }
}
