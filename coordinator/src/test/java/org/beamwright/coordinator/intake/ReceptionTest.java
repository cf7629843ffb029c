package org.beamwright.coordinator.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.coordinator.service.Desk;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.coordinator.service.Intake;
import org.beamwright.proto.v1.JobStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReceptionTest {
    private static final Instance SET = structureSet(Set.of("ct"), Set.of("ct0", "ct1", "ct2", "ct3"));

    @TempDir
    Path folder;

    private final List<String> stored = new ArrayList<>();
    private boolean down;

    @Test
    void anyOrderWithRepeatsAndRestartsGivesOneJobOnTheWholeCt() throws Exception {
        SplittableRandom random = new SplittableRandom(3);
        for (int trial = 0; trial < 20; trial++) {
            List<Instance> toCome = new ArrayList<>(series("ct", 4));
            toCome.addAll(series("other phase", 3));
            toCome.addAll(List.of(SET, SET, toCome.get(1)));
            Collections.shuffle(toCome, new Random(random.nextLong()));
            try (Desk desk = new Desk(folder.resolve("trial" + trial))) {
                for (int count = 1; count <= toCome.size(); count++) {
                    reception("").receive(toCome.subList(0, count), files -> true, desk.jobs());
                }
                Desk.Underway plan = desk.nextStarted();
                assertThat(Folders.files(plan.assignment().casePath()))
                        .extracting(Files::readString)
                        .containsExactly("ct0", "ct1", "ct2", "ct3", "set");
                desk.finish(plan);
                desk.restart();
                reception("").receive(toCome, files -> true, desk.jobs());
                assertThat(desk.jobs().list()).singleElement().matches(job -> job.getRuns() == 1 && !job.getOutdated());
            }
        }
    }

    @Test
    void whatCannotBePlannedWaitsAndSaysWhy() throws Exception {
        assertThat(reasons("", SET, List.of())).containsExactly("its CT has not arrived");
        assertThat(reasons("", SET, series("ct", 3)))
                .containsExactly("1 of the 4 CT images that it names have not arrived");
        assertThat(reasons(", when: {label: approved}", SET, series("ct", 4))).containsExactly("no rule matches it");
        assertThat(reasons("", SET, series("other", 4)))
                .singleElement()
                .asString()
                .contains("any-series");
        assertThat(reasons(
                        ", any-series: true",
                        SET,
                        Stream.concat(series("a", 2).stream(), series("b", 2).stream())
                                .toList()))
                .singleElement()
                .asString()
                .startsWith("2 CT series");
    }

    @Test
    void theFrameOfReferenceServesWhenTheRuleOrTheStructureSetAllows() throws Exception {
        assertThat(reasons(", any-series: true", SET, series("other", 4))).containsExactly("planned");
        assertThat(reasons("", structureSet(Set.of(), Set.of()), series("other", 4)))
                .containsExactly("planned");
    }

    @Test
    void ourOwnExportTriggersNothing() throws Exception {
        List<Instance> others = new ArrayList<>(series("ct", 4));
        others.add(new Instance("plan", 4, "plan", new Instance.OwnPlan("set")));
        assertThat(reasons("", SET, others)).isEmpty();
    }

    @Test
    void aPlanWaitsUntilItsSourceTakesIt() throws Exception {
        try (Desk desk = new Desk(folder.resolve("data"))) {
            Reception reception = reception("");
            reception.receive(
                    Stream.concat(Stream.of(SET), series("ct", 4).stream()).toList(), files -> true, desk.jobs());
            String id = desk.finish(desk.nextStarted()).getId();
            down = true;
            assertThatThrownBy(() -> reception.storeBack(desk.jobs()))
                    .hasMessageContaining("could not be stored: down");
            down = false;
            desk.restart();
            reception.storeBack(desk.jobs());
            reception.storeBack(desk.jobs());
            assertThat(stored).containsExactly(id);
            assertThat(desk.jobs().status(id).getState()).isEqualTo(JobStatus.State.DONE);
        }
    }

    private List<String> reasons(String ruleExtras, Instance set, List<Instance> others) throws Exception {
        try (Desk desk = new Desk(Files.createTempDirectory(folder, "data"))) {
            List<Intake.Waiting> waiting = reception(ruleExtras)
                    .receive(Stream.concat(Stream.of(set), others.stream()).toList(), files -> true, desk.jobs());
            return Stream.concat(
                            waiting.stream().map(Intake.Waiting::reason),
                            desk.jobs().list().stream().map(job -> "planned"))
                    .toList();
        }
    }

    private Reception reception(String ruleExtras) throws IOException {
        Path rules = Files.writeString(
                folder.resolve("rules.yaml"), "rules: [{name: all, protocol: lung" + ruleExtras + "}]");
        return new Reception(JobStatus.Source.FOLDER, Rules.read(rules, request -> {}), new Reception.Archive() {
            @Override
            public InputStream open(Instance instance) {
                return new ByteArrayInputStream(instance.uid().getBytes(StandardCharsets.UTF_8));
            }

            @Override
            public void store(String jobId, List<Path> files) throws IOException {
                if (down) {
                    throw new IOException("down");
                }
                stored.add(jobId);
            }
        });
    }

    private static Instance structureSet(Set<String> series, Set<String> images) {
        return new Instance(
                "set", 3, "set", new Instance.StructureSet("draft", List.of("PTV"), "frame", series, images));
    }

    private static List<Instance> series(String name, int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> name + n)
                .map(uid -> new Instance(uid, uid.length(), uid, new Instance.Image(name, "frame", "", "")))
                .toList();
    }
}
