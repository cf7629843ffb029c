package org.beamwright.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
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
