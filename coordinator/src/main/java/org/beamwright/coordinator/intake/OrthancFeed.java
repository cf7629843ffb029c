package org.beamwright.coordinator.intake;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads Orthanc's change feed, and says for which patients files have arrived. */
final class OrthancFeed {
    /** With more changes unread than this, listing the structure sets is quicker than reading them all. */
    private static final int MOST_CHANGES = 3000;

    /** A change that has been read: its number, and what it said. */
    record Mark(long number, String change) {
        static final Mark START = new Mark(0, "");

        static Mark of(JsonNode change) {
            return new Mark(
                    change.path("Seq").asLong(),
                    change.path("ChangeType").asText() + " " + change.path("ID").asText() + " "
                            + change.path("Date").asText());
        }
    }

    record Arrivals(Set<String> patients, Mark upTo) {}

    private final OrthancClient orthanc;

    OrthancFeed(OrthancClient orthanc) {
        this.orthanc = orthanc;
    }

    Mark end() throws IOException {
        JsonNode last = page("last").path("Changes");
        return last.isEmpty() ? Mark.START : Mark.of(last.get(0));
    }

    /**
     * Returns nothing if the feed cannot be followed from the mark: too much has happened since, or the marked change is
     * no longer there, as when the database has been replaced.
     */
    Optional<Arrivals> since(Mark mark) throws IOException {
        List<JsonNode> changes = new ArrayList<>();
        long from = Math.max(0, mark.number - 1);
        for (boolean done = false; !done; ) {
            if (changes.size() >= MOST_CHANGES) {
                return Optional.empty();
            }
            JsonNode page = page("limit=1000&since=" + from);
            page.path("Changes").forEach(changes::add);
            from = page.path("Last").asLong();
            done = page.path("Done").asBoolean() || page.path("Changes").isEmpty();
        }
        if (mark.number > 0 && (changes.isEmpty() || !Mark.of(changes.remove(0)).equals(mark))) {
            return Optional.empty();
        }
        Set<String> instances = new LinkedHashSet<>();
        changes.stream()
                .filter(change -> change.path("ChangeType").asText().equals("NewInstance"))
                .forEach(change -> instances.add(change.path("ID").asText()));
        return Optional.of(new Arrivals(
                patientsOf(instances), changes.isEmpty() ? mark : Mark.of(changes.get(changes.size() - 1))));
    }

    /** A series lists its instances, so this takes two calls for each series, however many slices it has. */
    private Set<String> patientsOf(Set<String> instances) throws IOException {
        Set<String> patients = new LinkedHashSet<>();
        while (!instances.isEmpty()) {
            String instance = instances.iterator().next();
            instances.remove(instance);
            try {
                JsonNode series = orthanc.get("/instances/" + instance + "/series");
                patients.add(
                        orthanc.get("/studies/" + series.path("ParentStudy").asText())
                                .path("ParentPatient")
                                .asText());
                series.path("Instances").forEach(sibling -> instances.remove(sibling.asText()));
            } catch (FileNotFoundException deletedSince) {
                // There is nothing left to plan.
            }
        }
        return patients;
    }

    private JsonNode page(String query) throws IOException {
        JsonNode page = orthanc.get("/changes?" + query);
        if (!page.has("Last")) {
            throw new IOException(orthanc.url() + " does not answer as Orthanc does; check --orthanc");
        }
        return page;
    }
}
