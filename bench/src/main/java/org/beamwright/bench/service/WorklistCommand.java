package org.beamwright.bench.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Json;
import org.beamwright.proto.v1.JobOrder;
import org.beamwright.proto.v1.JournalEntry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times the page in headless Chromium on a service with many jobs, which it has adopted from its data folder. */
@Command(
        name = "worklist",
        description = "Times the page in headless Chromium with many jobs in the worklist.",
        footer = {"%nExample:", "  bench worklist --jobs 5000"})
public final class WorklistCommand extends SiteCommand {
    private static final int LOADS = 5;

    /** Answers with the page's own clock, which runs from the start of navigation, once the text is drawn. */
    private static final String WHEN_SHOWN = """
            const [text, search, answer] = arguments, began = search ? performance.now() : 0;
            if (search) Object.assign(document.getElementById('search'), {value: search}).dispatchEvent(new Event('input'));
            const look = () => document.getElementById('page-range').textContent.endsWith(text)
              ? requestAnimationFrame(() => answer(Math.round(performance.now() - began))) : setTimeout(look, 5);
            look();""";

    @Option(names = "--jobs", paramLabel = "N", description = "How many jobs (default: 5000).")
    private int count = 5000;

    @Override
    boolean measure(Site site) throws IOException {
        if (count < 2 || count > 100_000) {
            throw new InputException("--jobs must be from 2 to 100000, not " + count);
        }
        Serving first = site.startCoordinator();
        String id = first.submit("the original", 2, 1);
        first.awaitJob(id, Serving::hasEnded);
        first.process().kill();
        copyJob(site.data().resolve("jobs"), id);
        long began = System.nanoTime();
        Serving serving = site.startCoordinator();
        serving.process().awaitLine("is leading");
        print("the service started, waited out the old lease and adopted " + (count - 1) + " jobs in "
                + secondsSince(began) + " s");

        int port = Site.freePorts(1).get(0);
        Child driver = site.startProgram("chromedriver", "--port=" + port);
        driver.awaitLine("started successfully");
        List<String> flags = List.of(
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--disable-dev-shm-usage");
        String sessions = "http://127.0.0.1:" + port + "/session";
        String session = sessions + "/"
                + ask(
                                sessions,
                                Map.of(
                                        "capabilities",
                                        Map.of("alwaysMatch", Map.of("goog:chromeOptions", Map.of("args", flags)))))
                        .path("sessionId")
                        .asText();
        // The browser's own start is no part of loading a page.
        ask(session + "/url", Map.of("url", serving.url() + "/healthz"));
        List<Integer> millis = new ArrayList<>();
        for (int load = 0; load < LOADS; load++) {
            ask(session + "/url", Map.of("url", "about:blank"));
            ask(session + "/url", Map.of("url", serving.url()));
            millis.add(whenShown(session, "of " + count, ""));
        }
        print("the page showed the first of " + count + " jobs after " + millis + " ms");
        print("a search found its patient after " + whenShown(session, "of 1", "family-1- given")
                + " ms, 200 of them a pause for typing");
        return Collections.max(millis) <= 1000;
    }

    /** Each copy has a patient of its own and no files but its records, which is all that a worklist reads. */
    private void copyJob(Path jobs, String id) throws IOException {
        JobOrder.Builder order =
                JobOrder.parseFrom(Files.readAllBytes(jobs.resolve(id).resolve("order.pb"))).toBuilder();
        JournalEntry.Builder entry =
                JournalEntry.parseFrom(Files.readAllBytes(jobs.resolve(id).resolve("status.pb"))).toBuilder();
        for (int n = 1; n < count; n++) {
            String copy = Submission.digest("copy " + n);
            order.getPatientBuilder()
                    .setId("P" + n)
                    .setName("Family-" + n + "-^Given")
                    .setStudyDate("2024-02-29");
            entry.getJobBuilder().getStatusBuilder().setId(copy).setCaseId(copy);
            Path folder = Files.createDirectory(jobs.resolve(copy));
            Files.write(folder.resolve("order.pb"), order.build().toByteArray());
            Files.write(folder.resolve("status.pb"), entry.build().toByteArray());
        }
    }

    private static int whenShown(String session, String text, String search) {
        return ask(session + "/execute/async", Map.of("script", WHEN_SHOWN, "args", List.of(text, search)))
                .asInt();
    }

    private static JsonNode ask(String address, Map<String, Object> command) {
        return Serving.post(address, Json.text(command).getBytes(StandardCharsets.UTF_8))
                .path("value");
    }
}
