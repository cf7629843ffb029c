package org.beamwright.formats.matrad;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.beamwright.core.InputException;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/** Some variables of a MATLAB file, read within a bound on memory. */
final class MatWorkspace {
    private final Path file;
    private final Map<String, MatValue> variables = new HashMap<>();

    private MatWorkspace(Path file) {
        this.file = file;
    }

    /** Loads the variables and builds something from them. Whatever the file's damage causes becomes a refusal. */
    static <T> T read(Path file, Set<String> names, Function<MatWorkspace, T> build) {
        if (header(file).startsWith("MATLAB 7.3")) {
            throw new InputException(
                    file + " is a version 7.3 (HDF5) file; in MATLAB, save it again with the option -v7");
        }
        MatWorkspace workspace = new MatWorkspace(file);
        try (Source source = Sources.openStreamingFile(file.toFile());
                MatFile content = Mat5.newReader(source)
                        .disableSubsystemProcessing()
                        .setBufferAllocator(new Budget(file))
                        .setEntryFilter(header -> names.contains(header.getName()))
                        .readMat()) {
            content.getEntries()
                    .forEach(entry -> workspace.variables.put(
                            entry.getName(), new MatValue(file, entry.getName(), entry.getValue())));
            return build.apply(workspace);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new InputException(
                    file + " is damaged, cut short or no MATLAB file; save it again with the option -v7", e);
        } catch (OutOfMemoryError | StackOverflowError e) {
            // The library sizes and nests its cell arrays by the file's word, before any allocator is asked.
            throw new InputException(
                    file + " is damaged, or too large or deeply nested for this heap; save only ct, cst and dij", e);
        }
    }

    /** Returns the text that a MATLAB file begins with, or nothing if the file cannot be read. */
    static String header(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(16), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }

    MatValue variable(String name) {
        MatValue value = variables.get(name);
        if (value == null) {
            throw new InputException(file + " has no variable " + name + "; save matRad's " + name + " in it");
        }
        return value;
    }

    /** Lets the arrays unpack to a third of the heap, which leaves room for our copies of them. */
    private static final class Budget implements BufferAllocator {
        private final Path file;
        private final long limitBytes = Runtime.getRuntime().maxMemory() / 3;
        private long usedBytes;

        Budget(Path file) {
            this.file = file;
        }

        @Override
        public ByteBuffer allocate(int bytes) {
            usedBytes += bytes;
            if (usedBytes > limitBytes) {
                throw new InputException(file + " unpacks to over " + (limitBytes >> 20)
                        + " MB, a third of Java's heap; if it is not damaged, raise -Xmx");
            }
            return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {
            usedBytes -= buffer.capacity();
        }
    }
}
