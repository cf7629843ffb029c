package org.beamwright.coordinator.intake;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.coordinator.service.Intake;
import org.beamwright.coordinator.service.JobStore;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.core.InputException;
import org.beamwright.proto.v1.JobStatus;

/**
 * Follows Orthanc's change feed, and looks at a patient once nothing has arrived for them for the settling time. Orthanc's
 * own "stable" changes will not do: it forgets those that are due when it restarts.
 */
public final class OrthancIntake implements Intake {
    private static final int PAGE = 500;
    private static final int MAX_WAITING_PATIENTS = 1000;

    /** A patient with arrivals that have not been looked at, the first of which has this number in the feed. */
    private record Active(long firstChange, Instant lastArrival) {}

    private final OrthancClient orthanc;
    private final JobStore data;
    private final Duration settle;
    private final Clock clock;
    private final CaseReceiver receiver;
    private final String feed;
    private final Map<String, Active> active = new LinkedHashMap<>();
    private final Map<String, List<Waiting>> waitingByPatient = new LinkedHashMap<>();
    private volatile List<Waiting> waiting = List.of();
    private long read = -1;

    public OrthancIntake(OrthancClient orthanc, Rules rules, JobStore data, Duration settle, Clock clock) {
        this.orthanc = orthanc;
        this.data = data;
        this.settle = settle;
        this.clock = clock;
        receiver = new CaseReceiver(JobStatus.Source.ORTHANC, rules, orthanc);
        // New rules read the feed again, for the cases that the old ones passed over.
        feed = "orthanc-" + Submission.digest(orthanc.url() + " " + rules.conditions());
    }

    @Override
    public void poll(Jobs jobs) throws IOException {
        if (read < 0) {
            read = jobs.cursor(feed);
        }
        boolean caughtUp = readChanges();
        try {
            if (caughtUp) {
                lookAtSettled(jobs);
            }
        } finally {
            // A restart must read again what has not been looked at.
            jobs.moveCursor(
                    feed,
                    active.values().stream()
                            .mapToLong(patient -> patient.firstChange() - 1)
                            .min()
                            .orElse(read));
            receiver.storeBack(jobs);
        }
    }

    @Override
    public List<Waiting> waiting() {
        return waiting;
    }

    private boolean readChanges() throws IOException {
        JsonNode page = orthanc.get("/changes?limit=" + PAGE + "&since=" + read);
        if (!page.has("Last")) {
            throw new IOException(orthanc.url() + " does not answer as Orthanc does; check --orthanc");
        }
        if (page.path("Last").asLong() < read) {
            // Orthanc has a new database, whose numbers begin again.
            read = 0;
            active.clear();
            return false;
        }
        for (JsonNode change : page.path("Changes")) {
            if (change.path("ChangeType").asText().equals("NewInstance")) {
                noteArrival(change.path("ID").asText(), change.path("Seq").asLong());
            }
        }
        read = page.path("Last").asLong();
        return page.path("Done").asBoolean();
    }

    private void noteArrival(String instanceId, long number) throws IOException {
        try {
            String patient = orthanc.get("/instances/" + instanceId + "/patient")
                    .path("ID")
                    .asText();
            active.merge(
                    patient,
                    new Active(number, clock.instant()),
                    (first, latest) -> new Active(first.firstChange(), latest.lastArrival()));
        } catch (FileNotFoundException deletedSince) {
            // There is nothing left to plan.
        }
    }

    /** Trouble with one patient does not hold up the others. */
    private void lookAtSettled(Jobs jobs) throws IOException {
        Instant quietSince = clock.instant().minus(settle);
        IOException failure = null;
        for (String patient : active.entrySet().stream()
                .filter(entry -> !entry.getValue().lastArrival().isAfter(quietSince))
                .map(Map.Entry::getKey)
                .toList()) {
            try {
                List<Waiting> found = new ArrayList<>();
                found.addAll(receiver.receive(instancesOf(patient, found), files -> true, jobs));
                showWaiting(patient, found);
                active.remove(patient);
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private void showWaiting(String patient, List<Waiting> found) {
        waitingByPatient.remove(patient);
        if (!found.isEmpty()) {
            waitingByPatient.put(patient, found);
        }
        if (waitingByPatient.size() > MAX_WAITING_PATIENTS) {
            waitingByPatient.remove(waitingByPatient.keySet().iterator().next());
        }
        waiting = waitingByPatient.values().stream().flatMap(List::stream).toList();
    }

    private List<Instance> instancesOf(String patient, List<Waiting> unreadable) throws IOException {
        Map<String, String> modalities = new TreeMap<>();
        try {
            orthanc.get("/patients/" + patient + "/series")
                    .forEach(series -> modalities.put(
                            series.path("ID").asText(),
                            series.at("/MainDicomTags/Modality").asText()));
        } catch (FileNotFoundException deletedSince) {
            return List.of();
        }
        List<Instance> instances = new ArrayList<>();
        for (Map.Entry<String, String> series : modalities.entrySet()) {
            if (modalities.containsValue("RTSTRUCT")
                    && List.of("CT", "RTSTRUCT", "RTPLAN").contains(series.getValue())) {
                instances.addAll(seriesOf(series.getKey(), unreadable));
            }
        }
        return instances;
    }

    /** The images of a series differ in nothing that intake reads, so only the first is fetched. */
    private List<Instance> seriesOf(String seriesId, List<Waiting> unreadable) throws IOException {
        List<Instance> instances = new ArrayList<>();
        for (JsonNode listed : orthanc.get("/series/" + seriesId + "/instances")) {
            String id = listed.path("ID").asText();
            long bytes = listed.path("FileSize").asLong();
            if (!instances.isEmpty() && instances.get(0).content() instanceof Instance.Image image) {
                instances.add(new Instance(
                        id, bytes, listed.at("/MainDicomTags/SOPInstanceUID").asText(), image));
            } else {
                fetch(id, bytes, unreadable).ifPresent(instances::add);
            }
        }
        return instances;
    }

    private Optional<Instance> fetch(String id, long bytes, List<Waiting> unreadable) throws IOException {
        Path scratch = data.newScratch();
        try (InputStream in = orthanc.download(id)) {
            Path file = scratch.resolve(id);
            Files.copy(in, file);
            return InstanceReader.read(file, id, bytes);
        } catch (InputException e) {
            unreadable.add(new Waiting(id, String.valueOf(e.getMessage()).replace(scratch.toString(), "")));
            return Optional.empty();
        } finally {
            Folders.delete(scratch);
        }
    }
}
