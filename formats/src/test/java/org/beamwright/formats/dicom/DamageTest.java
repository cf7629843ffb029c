package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.beamwright.core.InputException;
import org.beamwright.formats.dicom.codec.DicomWriter;
import org.beamwright.formats.dicom.codec.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamageTest {

    private static final int CONTOURS = 0x00393006;
    private static final int ITEM = 0xE000FFFE;

    @TempDir
    Path temp;

    @Test
    void mutantsAreReadOrRefusedUnderASmallHeap() throws Exception {
        Scan scan = new Scan();
        scan.nx = 12;
        scan.ny = 10;
        scan.zMm = new double[] {0, 3};
        scan.hounsfield = p -> 20 * p.x() + p.y();
        Path sound = scan.roi(1, "Body", Scan.prism(Scan.rectangle(-11.25, 10.5, -9.125, 11), 0, 3))
                .write(temp.resolve("sound"));
        Files.copy(
                sound.resolve("ct1-1.dcm"),
                Files.createDirectory(temp.resolve("series")).resolve("neighbour"));
        Path seeds = Files.createDirectory(temp.resolve("seeds"));
        Tools.zip(sound, seeds.resolve("zip"));
        DicomCase read = Scan.read(sound);
        DicomExport.write(
                read.patient(),
                read.study(),
                ExportTest.plan(ExportTest.treatment(), read.patient().density()),
                temp);
        Files.copy(temp.resolve(DicomExport.PLAN_FILE), seeds.resolve("plan"));
        Files.copy(temp.resolve(DicomExport.DOSE_FILE), seeds.resolve("dose"));
        for (String command : List.of(
                "dcmconv +ti",
                "dcmconv +tb -e",
                "dcmconv +td",
                "dcmcrle",
                "dcmcjpeg +e1",
                "dcmcjpls",
                "gdcmconv --j2k")) {
            Tools.transcode(command, sound.resolve("ct0-0.dcm"), seeds.resolve("ct " + command));
        }
        for (String command : List.of("dcmconv +ti -e", "dcmconv +te")) {
            Tools.transcode(command, sound.resolve("rs0.dcm"), seeds.resolve("set " + command));
        }

        DicomWriter.write(MultiFrame.enhancedCt(scan), seeds.resolve("enhanced"));
        for (String type : List.of("BINARY", "LABELMAP")) {
            DicomWriter.write(
                    MultiFrame.segmentation(scan, type, 3, Map.of("Left", p -> p.x() > 2, "Right", p -> p.x() < 0)),
                    seeds.resolve("segments " + type));
        }
        String output = Fuzzer.run(seeds);
        System.out.print(output);
        assertThat(output).doesNotContain("refused:").containsPattern("\\d{3,} read, \\d{3,} refused");
    }

    @Test
    void bombsAreRefusedUnderASmallHeap() throws Exception {
        Path seeds = Files.createDirectory(temp.resolve("seeds"));
        int bytes = 80 << 20;
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(seeds.resolve("bomb-value")))) {
            out.setLevel(1);
            out.putNextEntry(new ZipEntry("set"));
            out.write(setFollowedBy(CONTOURS, -1, ITEM, -1, 0x00503006, bytes));
            out.write(new byte[bytes]);
            out.write(words(0xE00DFFFE, 0, 0xE0DDFFFE, 0));
        }
        int items = 500_000;
        Files.write(
                seeds.resolve("bomb-items"),
                setFollowedBy(IntStream.concat(
                                IntStream.of(CONTOURS, 8 * items),
                                IntStream.range(0, 2 * items).map(n -> n % 2 == 0 ? ITEM : 0))
                        .toArray()));

        assertThat(Fuzzer.run(seeds).lines().filter(line -> line.contains("that one file may take")))
                .hasSize(2);
    }

    @Test
    void lengthsBeyondTheFileAndDeepNestingAreRefused() throws IOException {
        assertRefused(setFollowedBy(CONTOURS, Integer.MAX_VALUE), "claims 2147483647 bytes where 0 are left");
        assertRefused(setFollowedBy(CONTOURS, 16, ITEM, 100, 0, 0), "claims 100 bytes where 8 are left");
        assertRefused(
                setFollowedBy(IntStream.range(0, 40_000)
                        .flatMap(n -> IntStream.of(CONTOURS, -1, ITEM, -1))
                        .toArray()),
                "limit of 16");
    }

    @Test
    void aStructureSetCutAnywhereIsRefused() throws IOException {
        byte[] whole = DicomWriter.encode(new Scan().withUsualRois().structureSet());
        for (int length = 0; length < whole.length; length++) {
            assertRefused(Arrays.copyOf(whole, length), "");
        }
    }

    @Test
    void anArchiveThatUnpacksTooFarOrFailsItsChecksumIsRefused() throws IOException {
        byte[] zip = Files.readAllBytes(
                Tools.zip(new Scan().withUsualRois().write(temp.resolve("case")), temp.resolve("zip")));
        int directory = new String(zip, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");

        assertRefused(
                ByteBuffer.wrap(zip.clone())
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(directory + 24, Integer.MAX_VALUE)
                        .array(),
                "unpacks to more than the limit of 2048 MiB");
        assertRefused(
                ByteBuffer.wrap(zip.clone())
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(directory + 24, 1000)
                        .array(),
                "corrupt");
        assertRefused(ByteBuffer.wrap(zip.clone()).putInt(directory + 16, 0).array(), "corrupt");
        assertRefused(Arrays.copyOf(zip, zip.length / 2), "cut short");
    }

    @Test
    void aJpegThatEndsEarlyOrClaimsAnotherSizeIsRefused() throws Exception {
        Path folder = new Scan().withUsualRois().write(temp.resolve("case"));
        Path slice = folder.resolve("ct0-0.dcm");
        byte[] sound = Files.readAllBytes(Tools.transcode("dcmcjpeg +e1", slice, temp.resolve("jpeg")));
        int frameHeader = new String(sound, StandardCharsets.ISO_8859_1).indexOf("\u00FF\u00C3");
        for (byte[] damaged : List.of(
                ByteBuffer.wrap(sound.clone()).putInt(frameHeader + 5, -1).array(),
                ByteBuffer.wrap(sound.clone())
                        .putShort(sound.length - 100, (short) 0xFFD9)
                        .array())) {
            Files.write(slice, damaged);
            assertThatThrownBy(() -> Scan.read(folder))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("JPEG");
        }
    }

    private void assertRefused(byte[] bytes, String cause) throws IOException {
        Path file = Files.write(temp.resolve("damaged"), bytes);
        assertThatThrownBy(() -> Scan.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("damaged", cause);
    }

    /** Returns a structure set up to its contours, and then the raw words. */
    private static byte[] setFollowedBy(int... words) {
        byte[] start =
                DicomWriter.encode(new Scan().withUsualRois().structureSet().remove(Tag.ROI_CONTOUR_SEQUENCE));
        return ByteBuffer.allocate(start.length + 4 * words.length)
                .put(start)
                .put(words(words))
                .array();
    }

    private static byte[] words(int... words) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * words.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(words);
        return bytes.array();
    }
}
