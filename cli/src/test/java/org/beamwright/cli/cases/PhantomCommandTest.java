package org.beamwright.cli.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Map;
import org.beamwright.cli.Main;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.phantom.DemoPhantom;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.cases.LoadedCase;
import org.beamwright.formats.protocol.ProtocolFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PhantomCommandTest {
    @TempDir
    Path folder;

    @Test
    void eachSiteReplacesTheLastAndMatchesItsProtocolWithItsVolumes() {
        check("neck", "head-and-neck", DemoPhantom.headAndNeck());
        check("lung", "lung", DemoPhantom.thorax());
        PatientCase pelvis = check("pelvis", "prostate", DemoPhantom.pelvis());
        assertThat(pelvis.structure("Prostate").orElseThrow().volumeCc(pelvis.grid()))
                .isCloseTo(4 * Math.PI / 3 * 2.4 * 1.9 * 2.2, withinPercentage(3));
    }

    private PatientCase check(String site, String protocol, PatientCase invented) {
        assertThat(Main.commandLine(new PhantomCommand())
                        .setOut(new PrintWriter(Writer.nullWriter()))
                        .execute(site, "--out", folder.toString()))
                .isZero();
        LoadedCase read = CaseReader.read(folder, CaseOptions.defaults());
        assertThat(read.warnings()).isEmpty();
        assertThat(StructureMatcher.match(read.patient(), read.outlines(), ProtocolFile.read(protocol), Map.of())
                        .warnings())
                .isEmpty();
        for (Structure structure : invented.structures()) {
            assertThat(read.patient()
                            .structure(structure.name())
                            .orElseThrow()
                            .volumeCc(read.patient().grid()))
                    .as(structure.name())
                    .isCloseTo(structure.volumeCc(invented.grid()), withinPercentage(2));
        }
        return read.patient();
    }
}
