package org.beamwright.proto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Outside;
import org.beamwright.core.delivery.ControlPoint;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Leaves;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.Segment;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Penalty;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.SpatialCoefficients;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.proto.v1.BeamMessage;
import org.beamwright.proto.v1.FieldMessage;
import org.beamwright.proto.v1.PatientCaseMessage;
import org.beamwright.proto.v1.ProtocolMessage;
import org.beamwright.proto.v1.TreatmentMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MessagesTest {
    private static final Pattern DECLARATION =
            Pattern.compile("\\s*(message|enum|oneof) \\w+.*|.* = \\d+( \\[.*])?;.*");

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void everyMessageAndFieldIsDocumented() throws IOException {
        List<String> bare = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Outside.projectRoot().resolve("proto/src/main/protobuf"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                List<String> lines = Files.readAllLines(file);
                for (int n = 1; n < lines.size(); n++) {
                    if (DECLARATION.matcher(lines.get(n)).matches()
                            && !lines.get(n).contains("//")
                            && !lines.get(n - 1).strip().startsWith("//")) {
                        bare.add(file.getFileName() + ": " + lines.get(n));
                    }
                }
            }
        }
        assertThat(bare).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(PatientPosition.class)
    void aPatientArrivesBitForBit(PatientPosition position) {
        Grid grid = new Grid(3, 4, 5, new Vec3(-0.0, 0.1, -7), new Vec3(1, 2.5, 3));
        int[] voxels =
                IntStream.range(0, 60).filter(voxel -> random.nextBoolean()).toArray();
        PatientCase patient = new PatientCase(
                grid,
                floats(60),
                position,
                List.of(new Structure("PTV", voxels, floats(voxels.length)), Structure.ofMask("Empty", new int[0])));
        Payload bytes = new Payload(PatientMessages.encode(patient).toByteString());
        assertThat(PatientMessages.decode(bytes.as(PatientCaseMessage.parser())))
                .usingRecursiveComparison()
                .isEqualTo(patient);
    }

    @Test
    void aProtocolArrivesWithoutItsAliases() {
        Function<List<String>, Protocol> protocol = aliases -> new Protocol(
                "p",
                35,
                List.of(new StructureGoals(
                        "PTV",
                        aliases,
                        Role.TARGET,
                        true,
                        70,
                        2,
                        List.of(new Criterion(Criterion.Metric.DOSE_AT_CC, 0.1, true, 66.5)),
                        List.of(new Penalty(Penalty.Kind.MEAN_OVER, 26, 3, 4)))),
                0.25,
                Optional.of(new SpatialCoefficients(List.of("PTV"), 1, 2, 3, 0.5, true)));
        Payload bytes = new Payload(
                ProtocolMessages.encode(protocol.apply(List.of("ptv Smith"))).toByteString());
        assertThat(ProtocolMessages.decode(bytes.as(ProtocolMessage.parser()))).isEqualTo(protocol.apply(List.of()));
    }

    @Test
    void aTreatmentAndItsFluenceArriveBitForBit() {
        Segment segment = new Segment(
                12.5,
                random.doubles(80, -50, 0).toArray(),
                random.doubles(80, 0, 50).toArray());
        Field field = new Field(new Beam(10, 20, 30), new Jaws(-1, 2, -13, 14), List.of(segment));
        List<Leaves> leaves = List.of(new Leaves(segment.leftMm(), segment.rightMm()));
        Field arc = new Field(
                new Energy(10, false),
                List.of(
                        new ControlPoint(0, Beam.coplanar(2), field.jaws(), leaves),
                        new ControlPoint(7.5, Beam.coplanar(4), new Jaws(-5, 6, -7, 8), leaves)));
        Treatment treatment =
                new Treatment(new Vec3(1, 2, 3), Mlc.standard(), List.of(new FractionGroup(30, List.of(field, arc))));
        Payload bytes = new Payload(TreatmentMessages.encode(treatment).toByteString());
        assertThat(TreatmentMessages.decode(bytes.as(TreatmentMessage.parser())))
                .usingRecursiveComparison()
                .isEqualTo(treatment);
        FluenceMap map = field.fluence(Mlc.standard(), 30);
        assertThat(TreatmentMessages.decode(TreatmentMessages.encode(map)))
                .usingRecursiveComparison()
                .isEqualTo(map);
    }

    @Test
    void aFieldOrANameFromANewerVersionIsRefusedAtAnyDepth() {
        UnknownFieldSet unknown = UnknownFieldSet.newBuilder()
                .addField(99, UnknownFieldSet.Field.newBuilder().addVarint(1).build())
                .build();
        TreatmentMessage.Builder treatment = TreatmentMessage.newBuilder();
        treatment
                .addGroupsBuilder()
                .addFields(FieldMessage.newBuilder()
                        .setBeam(BeamMessage.newBuilder().setUnknownFields(unknown)));
        assertThatThrownBy(() -> new Payload(treatment.build().toByteString()).as(TreatmentMessage.parser()))
                .hasMessageContainingAll("newer version", "BeamMessage");
        assertThatThrownBy(() -> Payload.constant(Role.class, "BOLUS")).hasMessageContaining("newer version");
    }

    private float[] floats(int count) {
        return Numbers.floats(Stream.generate(random::nextFloat).limit(count).toList());
    }
}
