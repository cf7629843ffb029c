package org.beamwright.coordinator.intake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Words;

/** The few calls of Orthanc's REST API that intake needs. What Orthanc does not have is a FileNotFoundException. */
public final class OrthancClient implements CaseReceiver.Archive {
    public static final String LOGIN_VARIABLE = "BEAMWRIGHT_ORTHANC_LOGIN";

    private static final int TIMEOUT_MILLIS = 30_000;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final String base;
    private final Optional<String> authorization;

    /** The login is {@code user:password}. */
    public OrthancClient(String url, Optional<String> login) {
        base = url.replaceAll("/+$", "");
        authorization =
                login.map(text -> "Basic " + Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8)));
        if (url.contains("@")) {
            throw new InputException(
                    "--orthanc has a login in it, which others could see; put user:password in " + LOGIN_VARIABLE);
        }
        if (!isWebAddress(base)) {
            throw new InputException("--orthanc " + Words.quote(url)
                    + " is not the address of Orthanc's REST API; write it as http://127.0.0.1:8042");
        }
    }

    String url() {
        return base;
    }

    JsonNode get(String path) throws IOException {
        try (InputStream in = answer(connect(path))) {
            return JSON.readTree(in);
        }
    }

    InputStream download(String instanceId) throws IOException {
        return answer(connect("/instances/" + instanceId + "/file"));
    }

    @Override
    public InputStream open(Instance instance) throws IOException {
        return download(instance.handle());
    }

    /** Orthanc keeps one copy of each SOP instance. */
    @Override
    public void store(String jobId, List<Path> files) throws IOException {
        for (Path file : files) {
            HttpURLConnection connection = connect("/instances");
            connection.setRequestProperty("Content-Type", "application/dicom");
            connection.setFixedLengthStreamingMode(Files.size(file));
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                Files.copy(file, out);
            }
            try (InputStream in = answer(connection)) {
                String status = JSON.readTree(in).path("Status").asText();
                if (!status.equals("Success") && !status.equals("AlreadyStored")) {
                    throw new IOException("Orthanc answered " + Words.quote(status) + "; check its filters");
                }
            }
        }
    }

    /** Unlike the newer HttpClient, this one times out a body that stalls. */
    private HttpURLConnection connect(String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(base + path).toURL().openConnection();
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        connection.setInstanceFollowRedirects(false);
        connection.setRequestProperty("Accept", "*/*");
        authorization.ifPresent(value -> connection.setRequestProperty("Authorization", value));
        return connection;
    }

    private InputStream answer(HttpURLConnection connection) throws IOException {
        int status;
        try {
            status = connection.getResponseCode();
        } catch (IOException e) {
            throw new IOException("Orthanc at " + base + " does not answer (" + e.getMessage() + ")", e);
        }
        if (status == HttpURLConnection.HTTP_OK) {
            return connection.getInputStream();
        }
        connection.disconnect();
        String message =
                "Orthanc at " + base + " answered " + connection.getURL().getPath() + " with status " + status;
        throw switch (status) {
            case HttpURLConnection.HTTP_NOT_FOUND -> new FileNotFoundException(message);
            case HttpURLConnection.HTTP_UNAUTHORIZED ->
                new IOException(message + "; put user:password in " + LOGIN_VARIABLE);
            default -> new IOException(message);
        };
    }

    private static boolean isWebAddress(String url) {
        try {
            URI uri = new URI(url);
            return url.matches("(?i)https?://.+")
                    && uri.getAuthority() != null
                    && uri.getQuery() == null
                    && uri.getFragment() == null;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
