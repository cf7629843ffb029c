package org.beamwright.formats.dicom;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.beamwright.core.InputException;

/** Reads damaged copies of files, in a JVM of its own with a small heap. Anything but a result or a refusal ends it. */
final class Fuzzer {
    private static final int[] LENGTHS = {
        -1, -2, 0, 1, Integer.MAX_VALUE, Integer.MIN_VALUE, 0x00FFFFFF, 0xE000FFFE, 0xE0DDFFFE
    };

    private Fuzzer() {}

    /** Takes the number of mutants of each file, and a folder whose files are each named for their reader. */
    public static void main(String[] arguments) throws IOException {
        int refused = 0;
        int read = 0;
        for (Path file : Tools.files(Path.of(arguments[1]))) {
            String name = file.getFileName().toString();
            byte[] sound = Files.readAllBytes(file);
            // A slice is read beside a sound neighbour.
            Path folder = Files.createDirectories(
                    Path.of(arguments[1]).resolveSibling(name.startsWith("ct") ? "series" : "alone"));
            Path mutant = folder.resolve("mutant");
            for (int seed = 0; seed < (name.startsWith("bomb") ? 1 : Integer.parseInt(arguments[0])); seed++) {
                Files.write(mutant, seed == 0 ? sound : mutated(sound, new Random(31L * seed + name.hashCode())));
                try {
                    read(name, mutant);
                    read++;
                } catch (InputException e) {
                    refused++;
                    if (seed == 0) {
                        System.out.println(name + " refused: " + e.getMessage());
                    }
                } catch (RuntimeException | Error e) {
                    throw new AssertionError(name + " with seed " + seed, e);
                }
            }
        }
        System.out.println(read + " read, " + refused + " refused");
    }

    private static void read(String name, Path mutant) {
        if (name.startsWith("dose")) {
            RtDoseReader.read(mutant);
        } else if (name.startsWith("plan")) {
            RtPlanReader.read(mutant);
        } else {
            Scan.read(name.startsWith("ct") ? mutant.getParent() : mutant);
        }
    }

    private static byte[] mutated(byte[] sound, Random random) {
        if (random.nextInt(8) == 0) {
            return Arrays.copyOf(sound, random.nextInt(sound.length));
        }
        byte[] bytes = sound.clone();
        for (int n = random.nextInt(3); n >= 0; n--) {
            int at = random.nextInt(bytes.length - 4);
            switch (random.nextInt(4)) {
                case 0 -> bytes[at] = (byte) random.nextInt();
                case 1 -> bytes[at] = (byte) "0199-.eE\\ ".charAt(random.nextInt(10));
                case 2 ->
                    ByteBuffer.wrap(bytes)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .putInt(at & ~1, LENGTHS[random.nextInt(LENGTHS.length)]);
                default -> System.arraycopy(sound, random.nextInt(bytes.length - 4), bytes, at, 4);
            }
        }
        return bytes;
    }
}
