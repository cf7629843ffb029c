package org.beamwright.coordinator.service;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.UUID;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;

/**
 * A job that asks to be taken.
 *
 * @param id follows from what must be planned only once, so that a repeat finds the first job
 * @param origin where the case came from; it stays on the coordinator's disk
 */
public record Submission(String id, JobStatus.Source source, JobRequest request, String origin) {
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

    /** True for the sources that send files on their own, and get the plan back. */
    static boolean isImaging(JobStatus.Source source) {
        return source == JobStatus.Source.FOLDER || source == JobStatus.Source.ORTHANC;
    }
}
