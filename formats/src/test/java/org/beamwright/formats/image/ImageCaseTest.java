package org.beamwright.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.cases.CaseSource;
import org.beamwright.formats.cases.DoseReader;
import org.beamwright.formats.cases.LoadedCase;
import org.beamwright.formats.dicom.Fuzzer;
import org.beamwright.formats.text.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageCaseTest {

    @TempDir
    Path temp;

    private final Images images = new Images(0);

    private LoadedCase read() {
        return CaseReader.read(temp, CaseOptions.defaults());
    }

    private Path write(String name, byte[] bytes) throws IOException {
        Files.createDirectories(temp.resolve(name).getParent());
        return Files.write(temp.resolve(name), bytes);
    }

    private static void assertTarget(LoadedCase loaded, String name) {
        Grid fine = Box.of(loaded.patient().grid()).grid(0.5, Vec3.ZERO);
        Structure target = loaded.outlines().stream()
                .filter(outline -> outline.name().equals(name))
                .findFirst()
                .orElseThrow()
                .on(fine);
        assertThat(target.volumeCc(fine)).isCloseTo(1.89, within(1e-4));
        assertThat(target.centroidMm(fine).minus(new Vec3(17, -12.5, 10.5)).length())
                .isLessThan(1e-3);
    }

    private static double volumeCc(LoadedCase loaded, String name) {
        return loaded.patient()
                .structure(name)
                .orElseThrow()
                .volumeCc(loaded.patient().grid());
    }

    @Test
    void everyOrderAndDirectionOfAxesGivesTheSamePatientAndDose() throws IOException {
        float[] first = null;
        for (int orientation = 0; orientation < 48; orientation++) {
            Images ct = new Images(orientation);
            Images mask = new Images(47 - orientation);
            ct.order = orientation % 3 == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
            boolean nrrd = orientation % 5 < 2;
            Path folder = write(
                            orientation + (nrrd ? "/ct.nrrd" : "/CT.nii.gz"),
                            nrrd ? ct.nrrd("", List.of(Images::anatomy)) : Images.gzip(ct.nifti(Images::anatomy, "")))
                    .getParent();
            write(orientation + "/masks/Spinal cord.nrrd", mask.nrrd("", List.of(p -> Images.inCord(p) ? 255 : 0)));
            write(orientation + "/PTV.nii", mask.nifti(Images::target, ""));
            LoadedCase loaded = CaseReader.read(folder, CaseOptions.defaults());
            assertTarget(loaded, "PTV");
            assertThat(volumeCc(loaded, "Spinal cord")).isCloseTo(2.4, within(1e-4));
            first = first == null ? loaded.patient().density() : first;
            assertThat(loaded.patient().density()).containsExactly(first, within(1e-5f));

            DoseGrid dose = DoseReader.read(
                    write(orientation + "/dose.nii", ct.nifti(p -> 100 + p.x() + 2 * p.y() + 3 * p.z(), "")),
                    loaded,
                    warning -> {});
            ImageDose.write(dose, ((CaseSource.Images) loaded.source()).form(), folder);
            DoseGrid back = DoseReader.read(folder.resolve(nrrd ? "dose.nrrd" : "dose.nii.gz"), loaded, warning -> {});
            assertThat(List.of(dose, back))
                    .allSatisfy(
                            each -> assertThat(each.atGy(new Vec3(3, -7, 5))).isCloseTo(104, within(1e-3)));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            quoteCharacter = '~',
            value = {
                "labels.txt ! 1 PTV 1\\n7 Spinal cord",
                "labels.csv ! LabelValue,Name,Color_R\\n1,PTV 1,255\\n7,\"Spinal cord\",0",
                "labels.csv ! name;label\\nPTV 1;1\\nSpinal cord;7",
                "labels_ColorTable.ctbl ! # Color table\\n0 Background 0 0 0 0\\n1 PTV_1 128 174 128 255\\n7 Spinal_cord 241 214 145 255",
                "names.txt ! 0 0 0 0 0 0 0 \"Clear Label\"\\n1 255 0 0 1 1 1 \"PTV 1\"\\n7 0 255 0 0.5 1 1 \"Spinal cord\"",
                "labels.tsv ! 1.00E+00\tPTV 1\\n７\tSpinal cord",
                "labels.json !  {\"1\": \"PTV 1\", \"7\": \"Spinal cord\"}",
                "dataset.json ! {\"labels\": {\"background\": 0, \"PTV 1\": 1, \"Spinal cord\": 7}, \"numTraining\": 5}"
            })
    void aLabelMapTakesItsNamesFromAListBesideIt(String file, String text) throws IOException {
        write("ct.nii", images.nifti(Images::anatomy, ""));
        write("labels.nii", images.nifti(Images::labels, ""));
        write(file, text.replace("\\n", "\r\n").getBytes(StandardCharsets.UTF_16));
        LoadedCase loaded = read();
        assertThat(loaded.outlines())
                .extracting(outline -> Words.key(outline.name()))
                .containsExactly("ptv1", "spinalcord", "body");
        assertTarget(loaded, loaded.outlines().get(0).name());
    }

    @Test
    void namesInsideTheFileAreUsedAndLayersMayOverlap() throws IOException {
        write("ct.nii", images.nifti(Images::anatomy, ""));
        write(
                "total.nii",
                images.nifti(
                        Images::labels,
                        "<LabelTable><Label Key=\"1\" Red=\"1\"><![CDATA[tumour]]></Label>\n<Label Key=\"2\" Red=\"0\"><![CDATA[liver]]></Label></LabelTable>"));
        write("Segmentation.seg.nrrd", images.nrrd("""
Segment0_Name:=Skin: all
Segment0_Layer:=0
Segment0_LabelValue:=1
Segment1_Name:=Tumör
Segment1_Layer:=1
Segment1_LabelValue:=1
Segment2_Name:=Cord
Segment2_Layer:=1
Segment2_LabelValue:=7
""", List.of(p -> Images.anatomy(p) >= 0 ? 1 : 0, Images::labels)));
        LoadedCase loaded = read();
        assertThat(loaded.outlines())
                .extracting(Outline::name)
                .containsExactly("Skin: all", "Tumör", "Cord", "tumour", "total_7", "Body");
        assertTarget(loaded, "Tumör");
        assertTarget(loaded, "tumour");
        assertThat(volumeCc(loaded, "Skin: all")).isCloseTo(60 * 40 * 0.024, within(1e-3));
        assertThat(String.join("\n", loaded.warnings()))
                .contains("no voxel: \"liver\"", "no name for 1", "HFS was taken");
    }

    @Test
    void whatIsNoMaskIsSkippedAndAShiftedOneIsNamed() throws IOException {
        write("ct.nii", images.nifti(Images::anatomy, ""));
        write("mr.nii", images.nifti(p -> 500 + p.x() * p.y() / 3, ""));
        write("moved.json", "{\"version\": 1}".getBytes(StandardCharsets.UTF_8));
        write("empty.nii", images.nifti(p -> 0, ""));
        write("dose.nii", images.nifti(p -> 60, ""));
        write("soft.nii", images.nifti(p -> Images.inTarget(p) ? 0.5 : 0, ""));
        write("moved.nrrd", Images.replaced(images.nrrd("", List.of(Images::target)), "origin: \\(35", "origin: (45"));
        LoadedCase loaded = read();
        assertThat(loaded.outlines()).extracting(Outline::name).containsExactly("moved", "soft", "Body");
        assertTarget(loaded, "soft");
        assertThat(String.join("\n", loaded.warnings()))
                .contains("mr.nii: its values", "\"empty\": it has no voxel", "lies 10.0 mm from it");
    }

    @Test
    void anObliqueImageIsResampled() throws IOException {
        images.sizes[2] = 40;
        double sine = Math.sin(Math.toRadians(8));
        double cosine = Math.sqrt(1 - sine * sine);
        images.stepsMm[1] = new Vec3(0, cosine, sine).times(2.5);
        images.stepsMm[2] = new Vec3(0, -sine, cosine).times(1.5);
        write("ct.nii", images.nifti(Images::anatomy, ""));
        write("ball.nii", images.nifti(p -> p.minus(new Vec3(10, -3, 8)).length() < 15 ? 1 : 0, ""));
        LoadedCase loaded = read();
        assertThat(volumeCc(loaded, "ball")).isCloseTo(4 * Math.PI * 3.375 / 3, withinPercentage(2));
        assertThat(loaded.patient()
                        .structures()
                        .get(0)
                        .centroidMm(loaded.patient().grid())
                        .minus(new Vec3(10, -3, 8))
                        .length())
                .isLessThan(0.3);
        assertThat(DoseReader.read(write("dose.nii", images.nifti(p -> 1000 + 10 * p.z(), "")), loaded, warning -> {})
                        .atGy(new Vec3(0, 9, 5)))
                .isCloseTo(1050, within(0.3));
    }

    @Test
    void textAndDetachedNrrdAreRead() throws IOException {
        byte[] raw = images.nrrd("", List.of(Images::target));
        int start = raw.length - 2 * 40 * 24 * 8;
        String header = new String(raw, 0, start - 1, StandardCharsets.US_ASCII);
        write("ct.nii", images.nifti(Images::anatomy, ""));
        write(
                "apart.nhdr",
                (header.replace("raw", "gz") + "data file: apart.raw.gz\n")
                        .replace("\n", "\r\n")
                        .getBytes(StandardCharsets.US_ASCII));
        write("apart.raw.gz", Images.gzip(Arrays.copyOfRange(raw, start, raw.length)));
        write(
                "text.nrrd",
                (header.replace("raw", "ascii") + "\n"
                                + IntStream.range(0, 40 * 24 * 8)
                                        .mapToObj(n -> "" + raw[start + 2 * n])
                                        .collect(Collectors.joining(" ")))
                        .getBytes(StandardCharsets.US_ASCII));
        assertTarget(read(), "apart");
        assertTarget(read(), "text");
        write("apart.nhdr", (header + "data file: ../apart.raw\n").getBytes(StandardCharsets.US_ASCII));
        assertThatThrownBy(this::read).hasMessageContaining("not one file in the same folder");
    }

    @Test
    void imagesThatCannotBePlacedOrAreNotInHounsfieldUnitsAreRefused() throws IOException {
        byte[] nifti = images.nifti(Images::anatomy, "");
        byte[] nrrd = images.nrrd("", List.of(Images::anatomy));
        byte[] packed = Images.gzip(nifti);
        assertRefused(ByteBuffer.wrap(nifti.clone()).putShort(254, (short) 0).array(), "NIfTI file states no position");
        assertRefused(Images.replaced(nrrd, "space origin", "#"), "NRRD file states no position");
        assertRefused(Images.replaced(nrrd, "right-anterior-superior", "scanner-xyz"), "states no position");
        assertRefused(
                ByteBuffer.wrap(nifti.clone())
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putShort(252, (short) 1)
                        .putFloat(76, -1)
                        .putFloat(80, 2)
                        .putFloat(84, 2)
                        .putFloat(88, 3)
                        .array(),
                "mirror images");
        assertRefused(Images.replaced(nrrd, "short", "uchar"), "more data than its header states");
        assertRefused(Arrays.copyOf(packed, packed.length - 5), "cut short");
        assertRefused(
                ByteBuffer.wrap(packed.clone()).putInt(packed.length - 8, 1).array(), "corrupt");
        assertRefused(images.nifti(p -> Images.anatomy(p) + 1024, ""), "not Hounsfield units");
        assertRefused(images.nifti(p -> Images.anatomy(p) / 400, ""), "not Hounsfield units");
    }

    private void assertRefused(byte[] ct, String cause) throws IOException {
        write("ct.nii.gz", ct);
        assertThatThrownBy(this::read).isInstanceOf(InputException.class).hasMessageContainingAll("ct.nii.gz", cause);
    }

    @Test
    void mutantsAreReadOrRefusedUnderASmallHeap() throws Exception {
        System.arraycopy(new int[] {6, 5, 3}, 0, images.sizes, 0, 3);
        ToDoubleFunction<Vec3> labels = p -> p.x() > 4 ? 1 : p.y() > -5 ? 2 : 0;
        byte[] ct = images.nifti(p -> 30 * p.y(), "");
        Map<String, byte[]> seeds = Map.of(
                "image ct nifti",
                ct,
                "image ct gzip",
                Images.gzip(ct),
                "image ct nrrd",
                images.nrrd("", List.of(p -> 30 * p.y())),
                "image labels nifti",
                images.nifti(labels, "<Label Key=\"1\"><![CDATA[a]]></Label>"),
                "image labels nrrd",
                images.nrrd("Segment0_Name:=a\nSegment0_Layer:=0\nSegment0_LabelValue:=2\n", List.of(labels)));
        for (Map.Entry<String, byte[]> seed : seeds.entrySet()) {
            write("seeds/" + seed.getKey(), seed.getValue());
            write(seed.getKey() + "/ct.nii", ct);
        }
        String output = Fuzzer.run(temp.resolve("seeds"));
        System.out.print(output);
        assertThat(output).doesNotContain("refused:").containsPattern("\\d{3,} read, \\d{3,} refused");
    }

    @Test
    void filesThatUnpackPastTheLimitAreRefusedUnderASmallHeap() throws Exception {
        byte[] nifti = images.nifti(Images::anatomy, "");
        byte[] nrrd = Images.replaced(images.nrrd("", List.of(Images::anatomy)), "(?s)raw(.*?\n\n).*", "gzip$1");
        byte[] member = Images.gzip(new byte[16 << 20]);
        // Members of gzip follow each other, so 4 GiB of zeros cost only the time to copy one.
        byte[] zeros =
                Collections.nCopies(
                                16,
                                Collections.nCopies(16, member).stream()
                                        .reduce(Images::joined)
                                        .orElseThrow())
                        .stream()
                        .reduce(Images::joined)
                        .orElseThrow();
        byte[] huge = ByteBuffer.wrap(nifti.clone())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort(42, (short) 1400)
                .putShort(44, (short) 1100)
                .putShort(46, (short) 900)
                .array();
        write("seeds/bomb image ct 1", Images.joined(Images.gzip(huge), zeros));
        write("seeds/bomb image ct 2", Images.joined(Images.gzip(nifti), zeros));
        write("seeds/bomb image ct 3", Images.joined(Images.replaced(nrrd, "40 24 8", "1400 1100 900"), zeros));
        write("seeds/bomb image ct 4", Images.joined(nrrd, zeros));
        write(
                "seeds/bomb image ct 5",
                Images.joined(
                        Images.gzip(ByteBuffer.wrap(nifti.clone())
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .putFloat(108, 2e9f)
                                .array()),
                        zeros));
        assertThat(Fuzzer.run(temp.resolve("seeds"))
                        .lines()
                        .filter(line ->
                                line.matches(".*(that one file may take|more data than its header|limit of 4 MiB).*")))
                .hasSize(5);
    }
}
