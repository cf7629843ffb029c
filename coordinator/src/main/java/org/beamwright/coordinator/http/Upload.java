package org.beamwright.coordinator.http;

import io.javalin.http.Context;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.beamwright.coordinator.service.Draft;
import org.beamwright.coordinator.service.JobStore;
import org.beamwright.coordinator.service.Limits;
import org.beamwright.coordinator.service.RefusedException;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.TextFile;
import org.beamwright.formats.text.Words;
import org.beamwright.proto.v1.JobRequest;

/** A multipart submission, held in a scratch folder: the request, perhaps a protocol file, and the case's files. */
record Upload(JobRequest request, List<Part> files) {
    static final int MAX_REQUEST_BYTES = 2 << 20;
    /** Room for the request and the parts' headers. */
    private static final long OVERHEAD_BYTES = MAX_REQUEST_BYTES + Limits.CASE_FILES * 400L;

    static Upload read(Context context, Path scratch, long maxCaseBytes) throws IOException {
        JobRequest request = null;
        String protocol = null;
        List<Part> files = new ArrayList<>();
        for (Part part : parts(context, scratch, maxCaseBytes)) {
            if ("request".equals(part.getName()) && request == null) {
                try (InputStream in = part.getInputStream()) {
                    request = requestIn(in);
                }
            } else if ("protocol".equals(part.getName()) && protocol == null && part.getSubmittedFileName() != null) {
                try (InputStream in = part.getInputStream()) {
                    protocol = TextFile.decode(bounded(in), "the protocol");
                }
            } else if ("case".equals(part.getName()) && part.getSubmittedFileName() != null) {
                files.add(part);
            } else {
                throw new InputException(
                        "the part " + Words.quote(String.valueOf(part.getName()))
                                + " is not expected; send JSON named request, files named case, and at most one file named protocol");
            }
        }
        JobRequest given = Objects.requireNonNullElse(request, JobRequest.getDefaultInstance());
        return new Upload(
                protocol == null
                        ? given
                        : given.toBuilder().setProtocolYaml(protocol).build(),
                files);
    }

    static JobRequest requestIn(InputStream in) throws IOException {
        return Json.request(bounded(in));
    }

    static byte[] bounded(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_REQUEST_BYTES + 1);
        if (bytes.length > MAX_REQUEST_BYTES) {
            throw new RefusedException(
                    RefusedException.Reason.TOO_LARGE,
                    "the request or its protocol is over the limit of " + (MAX_REQUEST_BYTES >> 20) + " MB");
        }
        return bytes;
    }

    String origin() {
        String first = files.get(0).getSubmittedFileName();
        return files.size() == 1 ? first : first + " and " + (files.size() - 1) + " more";
    }

    void copyTo(Draft draft) throws IOException {
        for (Part part : files) {
            String name = part.getSubmittedFileName();
            try (InputStream in = part.getInputStream()) {
                if (name.toLowerCase(Locale.ROOT).endsWith(".zip")) {
                    draft.addZip(name, in);
                } else {
                    draft.add(name, in);
                }
            }
        }
    }

    private static Collection<Part> parts(Context context, Path scratch, long maxCaseBytes) throws IOException {
        long limit = maxCaseBytes + OVERHEAD_BYTES;
        RefusedException tooLarge = new RefusedException(
                RefusedException.Reason.TOO_LARGE,
                "the upload is over the limit of " + (maxCaseBytes >> 20) + " MB or " + Limits.CASE_FILES
                        + " files; send only the case, or raise --max-case-mb");
        if (context.req().getContentLengthLong() > limit) {
            throw tooLarge;
        }
        context.req()
                .setAttribute(
                        "org.eclipse.jetty.multipartConfig",
                        new MultipartConfigElement(scratch.toString(), limit, limit, 1024));
        try {
            return context.req().getParts();
        } catch (ServletException | IOException | RuntimeException e) {
            if (JobStore.ranOutOfSpace(e)) {
                throw new RefusedException(
                        RefusedException.Reason.DISK_FULL, "the data folder's disk is full; make room");
            }
            // Jetty tells its limits from other faults only in words.
            String cause = HttpApi.innermostMessage(e);
            if (Pattern.compile("(?i)max.*exceeded|too many").matcher(cause).find()) {
                throw tooLarge;
            }
            throw new InputException("the upload is not whole multipart/form-data; send it again", e);
        }
    }
}
