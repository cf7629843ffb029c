package org.beamwright.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.beamwright.core.Outside;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String FLUENCE = "org.beamwright.core.fluence";
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location ->
                    !location.matches(Pattern.compile(".*(/test-classes/|-tests\\.jar|-test-[0-9a-f]+/).*")))
            .importPackages("org.beamwright");

    @Test
    void modulesUseOnlyThoseBelowThem() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("core")
                .definedBy("org.beamwright.core..")
                .layer("formats")
                .definedBy("org.beamwright.formats..")
                .layer("proto")
                .definedBy("org.beamwright.proto..")
                .layer("worker")
                .definedBy("org.beamwright.worker..")
                .layer("coordinator")
                .definedBy("org.beamwright.coordinator..")
                .layer("cli")
                .definedBy("org.beamwright.cli..")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("formats")
                .mayOnlyAccessLayers("core")
                .whereLayer("proto")
                .mayOnlyAccessLayers("core")
                .whereLayer("worker")
                .mayOnlyAccessLayers("core", "proto")
                .whereLayer("coordinator")
                .mayOnlyAccessLayers("core", "proto", "formats")
                .check(PRODUCT);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.beamwright.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void theClassesOfFluenceUseOnlyThoseListedBeforeThem() throws IOException {
        List<List<String>> layers = Pattern.compile("<li>[^:]+:([^.]+)\\.")
                .matcher(Files.readString(Outside.projectRoot()
                        .resolve("core/src/main/java/" + FLUENCE.replace('.', '/') + "/package-info.java")))
                .results()
                .map(item -> List.of(item.group(1).strip().split(",[\\s*]+")))
                .toList();
        List<String> order = layers.stream().flatMap(List::stream).toList();
        assertThat(order)
                .containsExactlyInAnyOrderElementsOf(PRODUCT.getPackage(FLUENCE).getClasses().stream()
                        .filter(type -> !type.isArray()
                                && type.isTopLevelClass()
                                && !type.getName().endsWith("package-info"))
                        .map(JavaClass::getSimpleName)
                        .toList());
        for (int n = 0; n + 1 < order.size(); n++) {
            forbidInFluence(order.subList(n, n + 1), order.subList(n + 1, order.size()));
        }
        int firstOrder = layers.stream()
                .map(layer -> layer.contains("FirstOrder"))
                .toList()
                .indexOf(true);
        forbidInFluence(layers.get(firstOrder + 1), layers.get(firstOrder));
    }

    private static void forbidInFluence(List<String> users, List<String> used) {
        Function<List<String>, String> withNested =
                names -> Pattern.quote(FLUENCE + ".") + "(" + String.join("|", names) + ")(\\$.*)?";
        noClasses()
                .that()
                .haveNameMatching(withNested.apply(users))
                .should()
                .dependOnClassesThat()
                .haveNameMatching(withNested.apply(used))
                .check(PRODUCT);
    }

    @Test
    void coreKnowsNoFilesNetworkKafkaOrProtobuf() {
        noClasses()
                .that()
                .resideInAPackage("org.beamwright.core..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.nio.file..",
                        "java.net..",
                        "org.apache.kafka..",
                        "com.google.protobuf..",
                        "com.fasterxml..")
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching("java\\.io\\..*File.*")
                .check(PRODUCT);
    }

    @Test
    void searchesKnowNoWorkerThreadOrClock() {
        noClasses()
                .that()
                .resideInAPackage("org.beamwright.core.search..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.beamwright.core.task..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, Executor.class, Clock.class, Instant.class)
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(PRODUCT);
    }

    @Test
    void onlyTheCommandLineParsesArgumentsAndPrintsResults() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.beamwright.cli..")
                .should()
                .accessField(System.class, "out")
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("picocli..")
                .check(PRODUCT);
    }

    @Test
    void kafkasInternalsStayInTheEmbeddedBroker() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.cli\\.cluster\\..*")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("kafka..", "scala..", "org.apache.kafka.metadata..")
                .check(PRODUCT);
    }
}
