package org.beamwright.core.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructureMatcherTest {
    private static final Grid GRID = new Grid(20, 1, 1, Vec3.ZERO, new Vec3(10, 10, 10));

    /** Each ROI has two voxels, and shares one with the next. */
    private static PatientCase patient(String... names) {
        return new PatientCase(
                GRID,
                new float[GRID.size()],
                PatientPosition.HFS,
                IntStream.range(0, names.length)
                        .mapToObj(n -> Structure.ofMask(names[n], new int[] {n, n + 1}))
                        .toList());
    }

    private static StructureGoals organ(String name, boolean optional, String... aliases) {
        return new StructureGoals(
                name, List.of(aliases), Role.ORGAN, optional, 0, StructureGoals.SPARING, List.of(), List.of());
    }

    private static Protocol protocol(StructureGoals... goals) {
        return new Protocol("test", 30, List.of(goals), 0, Optional.empty());
    }

    @ParameterizedTest
    @CsvSource({
        "SpinalCord,Spinal cord",
        "SpinalCord,SPINAL_CORD",
        "SpinalCord,Moelle épinière",
        "Esophagus,Œsophage",
        "Body,External",
        "Parotid_L,LeftParotid",
        "Parotid_L,LT PAROTID",
        "Parotid_R,RParotid",
        "Parotid_L,parotidl",
        "Submandibular_R,Glnd_Submand_R",
        "Femur_Head_L,Femoral head (left)",
        "Mandible,Bone_Mandible",
        "PTV70,ptv 70",
        "Сердце,СЕРДЦЕ"
    })
    void takesAnySpelling(String structure, String roi) {
        Matching matching = StructureMatcher.match(patient("Other", roi), protocol(organ(structure, false)), Map.of());
        assertThat(matching.rois()).containsExactly(1);
        assertThat(matching.patient().structures()).extracting(Structure::name).containsExactly(structure);
    }

    @ParameterizedTest
    @CsvSource({
        "Parotid_L,Parotid_R",
        "Parotid_L,Parotid",
        "Parotid_L,Parotids",
        "Lung_L,Lung L R",
        "Lungs,Lung_L",
        "Lungs,Lung",
        "PTV,PTV-1",
        "PTV5,PTV+5",
        "SpinalCord,SpinalCord_PRV",
        "SpinalCord,SpinalCanal",
        "Body,Skin"
    })
    void neverGuesses(String structure, String roi) {
        assertThatThrownBy(() -> StructureMatcher.match(patient(roi), protocol(organ(structure, false)), Map.of()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(roi, "--map ROI=" + structure);
    }

    @Test
    void dropsWhatIsOptionalAndSaysWhy() {
        Matching matching = StructureMatcher.match(
                patient("Heart", "Parotid"), protocol(organ("Parotid_L", true), organ("Heart", true)), Map.of());
        assertThat(matching.protocol().structures())
                .extracting(StructureGoals::name)
                .containsExactly("Heart");
        assertThat(String.join("\n", matching.lines()))
                .contains("not in the case: Parotid_L", "\"Parotid\" names no side");
    }

    @Test
    void theMapBeatsTheNameWhichBeatsAnAliasWhichBeatsASynonym() {
        Protocol protocol = protocol(organ("SpinalCord", false, "SC"));
        PatientCase all = patient("Cord", "sc", "spinal cord", "Mine");
        assertThat(StructureMatcher.match(all, protocol, Map.of("mine", "spinal_cord"))
                        .rois())
                .containsExactly(3);
        assertThat(StructureMatcher.match(all, protocol, Map.of()).rois()).containsExactly(2);
        assertThat(StructureMatcher.match(patient("Cord", "sc"), protocol, Map.of())
                        .rois())
                .containsExactly(1);
    }

    @Test
    void twoRoisOfOneNameAreRefusedUntilOneIsChosen() {
        PatientCase twins = patient("Heart", "Heart");
        Protocol protocol = protocol(organ("Heart", true));
        assertThatThrownBy(() -> StructureMatcher.match(twins, protocol, Map.of()))
                .hasMessageContainingAll("ambiguous", "Heart#2");
        assertThatThrownBy(() -> StructureMatcher.match(twins, protocol, Map.of("Heart", "Heart")))
                .hasMessageContaining("ambiguous");
        assertThat(StructureMatcher.match(twins, protocol, Map.of("Heart#2", "Heart"))
                        .rois())
                .containsExactly(1);
    }

    @Test
    void refusesAnRoiThatFitsTwoStructuresAndAWrongMap() {
        Protocol protocol = protocol(organ("A", true, "X"), organ("B", true, "X"));
        PatientCase patient = patient("X", "Y");
        assertThatThrownBy(() -> StructureMatcher.match(patient, protocol, Map.of()))
                .hasMessageContaining("could be A or B");
        assertThatThrownBy(() -> StructureMatcher.match(patient, protocol, Map.of("Z", "A")))
                .hasMessageContaining("no usable ROI \"Z\"");
        assertThatThrownBy(() -> StructureMatcher.match(patient, protocol, Map.of("X", "C")))
                .hasMessageContaining("no structure \"C\"");
        assertThatThrownBy(() -> StructureMatcher.match(patient, protocol, Map.of("X", "A", "Y", "A")))
                .hasMessageContaining("two ROIs");
    }

    @Test
    void saysWhoOwnsSharedVoxelsAndWarnsOfCrossedSides() {
        Matching matching = StructureMatcher.match(
                patient("Lung R", "Heart"),
                protocol(organ("Heart", false), organ("Lung_L", false)),
                Map.of("Lung R", "Lung_L"));
        assertThat(String.join("\n", matching.lines())).contains("of Lung_L, Heart owns 1.00 cc", "opposite sides");
        assertThat(matching.warnings())
                .extracting(MatchWarning::kind)
                .containsExactly(MatchWarning.Kind.OPPOSITE_SIDES);
    }
}
