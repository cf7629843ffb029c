package org.beamwright.coordinator.intake;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.v1.OrthancPatient;
import org.beamwright.proto.v1.OrthancPatient.Due;
import org.beamwright.proto.v1.OrthancProgress;

/** What intake knows of an Orthanc, kept in the data folder so that a restart neither forgets a case nor begins again. */
final class OrthancMemory {
    private static final int VERSION = 1;

    /** Series of structure sets whose patients are still to be found, the last updated first. */
    final Deque<String> unlistedSeries = new ArrayDeque<>();

    private final Map<String, OrthancPatient> patients = new LinkedHashMap<>();
    private final Path file;
    private final String rules;
    private Optional<OrthancFeed.Mark> mark = Optional.empty();
    private OrthancProgress saved;

    /** Under other rules, every patient must be looked at again. A case that was refused gets a new try at each start. */
    OrthancMemory(Path file, String rules) throws IOException {
        this.file = file;
        this.rules = rules;
        saved = read(file);
        boolean sameRules = saved.getRules().equals(rules);
        if (sameRules) {
            mark = Optional.of(new OrthancFeed.Mark(saved.getChangeNumber(), saved.getChange()));
            unlistedSeries.addAll(saved.getUnlistedSeriesList());
        }
        saved.getPatientsList()
                .forEach(patient -> put(
                        sameRules && !patient.getRefused()
                                ? patient
                                : patient.toBuilder().clearLastUpdate().build()));
        checkWaiting();
    }

    /** Returns nothing until the archive has been listed under these rules. */
    Optional<OrthancFeed.Mark> mark() {
        return mark;
    }

    void moveTo(OrthancFeed.Mark next) {
        mark = Optional.of(next);
    }

    OrthancPatient patient(String id) {
        return patients.getOrDefault(id, OrthancPatient.newBuilder().setId(id).build());
    }

    List<OrthancPatient> patients() {
        return List.copyOf(patients.values());
    }

    List<OrthancPatient> due(Due why) {
        return patients.values().stream()
                .filter(patient -> patient.getDue() == why)
                .toList();
    }

    void put(OrthancPatient patient) {
        patients.remove(patient.getId());
        patients.put(patient.getId(), patient);
    }

    void forget(String id) {
        patients.remove(id);
    }

    /** An arrival goes before the archive. */
    void makeDue(OrthancPatient patient, Due why) {
        put(
                patient.getDue() == Due.DUE_ARRIVAL
                        ? patient
                        : patient.toBuilder().setDue(why).build());
    }

    /** The feed says nothing of a deletion, so the patients with a waiting case are asked after. */
    void checkWaiting() {
        patients().stream()
                .filter(patient -> patient.getWaitingCount() > 0)
                .forEach(patient -> makeDue(patient, Due.DUE_ARCHIVE));
    }

    void save() throws IOException {
        if (mark.isEmpty()) {
            return;
        }
        OrthancProgress now = OrthancProgress.newBuilder()
                .setVersion(VERSION)
                .setRules(rules)
                .setChangeNumber(mark.get().number())
                .setChange(mark.get().change())
                .addAllUnlistedSeries(unlistedSeries)
                .addAllPatients(patients.values())
                .build();
        if (!now.equals(saved)) {
            Folders.replace(file, now.toByteArray());
            saved = now;
        }
    }

    /** Without the file, or with a damaged one, the archive is listed anew and its cases find their jobs. */
    private static OrthancProgress read(Path file) throws IOException {
        try {
            OrthancProgress progress = OrthancProgress.parseFrom(Files.readAllBytes(file));
            if (Integer.compareUnsigned(progress.getVersion(), VERSION) > 0) {
                throw UnreadableMessageException.newer("Orthanc progress version " + progress.getVersion());
            }
            return progress;
        } catch (NoSuchFileException | InvalidProtocolBufferException absentOrDamaged) {
            return OrthancProgress.getDefaultInstance();
        }
    }
}
