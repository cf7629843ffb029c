package org.beamwright.coordinator.intake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Words;

/** The few calls of Orthanc's REST API that intake needs. What Orthanc does not have is a FileNotFoundException. */
public final class OrthancClient implements Reception.Archive {
    public static final String LOGIN_VARIABLE = "BEAMWRIGHT_ORTHANC_LOGIN";

    private static final int TIMEOUT_MILLIS = 30_000;
    private static final int SERIES_PAGE = 5000;
    private static final int MAX_SERIES = 200_000;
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

    String text(String path) throws IOException {
        try (InputStream in = answer(connect(path))) {
            return new String(in.readNBytes(1000), StandardCharsets.UTF_8);
        }
    }

    JsonNode post(String path, String body) throws IOException {
        HttpURLConnection connection = connect(path);
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
            out.write(body.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw silent(e);
        }
        try (InputStream in = answer(connection)) {
            return JSON.readTree(in);
        }
    }

    /** Returns the series of structure sets that have these further DICOM attributes, the last updated first. */
    List<JsonNode> structureSetSeries(Map<String, String> attributes) throws IOException {
        ObjectNode find = JSON.createObjectNode().put("Level", "Series").put("Expand", true);
        attributes.forEach(find.putObject("Query").put("Modality", "RTSTRUCT")::put);
        List<JsonNode> found = new ArrayList<>();
        // Orthanc may be set to give fewer than are asked for, so only an empty page is the end.
        for (int before = -1; found.size() > before && found.size() < MAX_SERIES; ) {
            before = found.size();
            post(
                            "/tools/find",
                            find.put("Since", before).put("Limit", SERIES_PAGE).toString())
                    .forEach(found::add);
        }
        found.sort(Comparator.comparing(
                        (JsonNode series) -> series.path("LastUpdate").asText())
                .reversed());
        return found;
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
            throw silent(e);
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

    private IOException silent(IOException cause) {
        return new IOException("Orthanc at " + base + " does not answer (" + cause.getMessage() + ")", cause);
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
