package org.beamwright.proto.kafka;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.beamwright.core.InputException;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.v1.ValueLocation;

/** A large value, compressed and named by its hash. */
public record PackedValue(ByteString sha256, int sizeBytes, byte[] compressed) {
    /** The largest value: a grid of 512³ voxels needs half of it. */
    static final int MAX_BYTES = 1 << 30;

    private static final int TRIAL_BYTES = 4096;
    private static final double MOST_KEPT_SHARE = 1.0 / 3;

    public static PackedValue of(ByteString bytes) {
        if (bytes.size() > MAX_BYTES) {
            throw new InputException("the case or its dose needs more than 1 GiB on the wire; use a coarser grid");
        }
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(isNoise(bytes) ? Deflater.NO_COMPRESSION : Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(compressed, deflater, 1 << 16)) {
            bytes.writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return new PackedValue(hash(bytes), bytes.size(), compressed.toByteArray());
    }

    /** Tries eight pieces. A dose shrinks by half at most, and that would take longer than sending it. */
    private static boolean isNoise(ByteString bytes) {
        if (bytes.size() < 8 * TRIAL_BYTES) {
            return false;
        }
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            for (int eighth = 0; eighth < 8; eighth++) {
                int from = bytes.size() / 8 * eighth;
                deflater.setInput(bytes.substring(from, from + TRIAL_BYTES).toByteArray());
                deflater.deflate(new byte[2 * TRIAL_BYTES], 0, 2 * TRIAL_BYTES, Deflater.SYNC_FLUSH);
            }
            return deflater.getBytesWritten() > MOST_KEPT_SHARE * deflater.getBytesRead();
        } finally {
            deflater.end();
        }
    }

    public static ByteString hash(ByteString bytes) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            bytes.asReadOnlyByteBufferList().forEach(digest::update);
            return ByteString.copyFrom(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }

    /** Inflates the chunks and checks that they are the value that the location names. */
    static ByteString unpack(ValueLocation location, ByteString chunks) {
        int size = location.getSizeBytes();
        if (size < 0 || size > MAX_BYTES) {
            throw new UnreadableMessageException("a message is damaged: it names a value of more than 1 GiB");
        }
        try (InputStream in = new InflaterInputStream(chunks.newInput())) {
            byte[] inflated = new byte[size];
            ByteString bytes = UnsafeByteOperations.unsafeWrap(inflated, 0, in.readNBytes(inflated, 0, size));
            if (hash(bytes).equals(location.getSha256())) {
                return bytes;
            }
            throw new ValueGoneException("its checksum is wrong");
        } catch (IOException e) {
            throw new ValueGoneException("its chunks are damaged");
        }
    }
}
