package org.beamwright.proto.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.util.SplittableRandom;
import org.beamwright.proto.Numbers;
import org.beamwright.proto.v1.ValueLocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackedValueTest {
    @ParameterizedTest
    @CsvSource({"0.05, true", "0.5, false", "1, false"})
    void aVolumeIsCompressedOnlyIfMostOfItIsEmpty(double filledShare, boolean compressed) {
        SplittableRandom random = new SplittableRandom(1);
        float[] doseGy = new float[100_000];
        for (int n = 0; n < doseGy.length; n++) {
            doseGy[n] = n % 100 < 100 * filledShare ? (float) random.nextDouble(70) : 0;
        }
        ByteString original = Numbers.bytes(doseGy);
        PackedValue packed = PackedValue.of(original);

        assertThat(packed.compressed().length < original.size()).isEqualTo(compressed);
        assertThat(PackedValue.unpack(locationOf(packed), ByteString.copyFrom(packed.compressed())))
                .isEqualTo(original);
    }

    private static ValueLocation locationOf(PackedValue packed) {
        return ValueLocation.newBuilder()
                .setSha256(packed.sha256())
                .setSizeBytes(packed.sizeBytes())
                .build();
    }

    @Test
    void damageNeverYieldsAnotherValue() {
        SplittableRandom random = new SplittableRandom(1);
        ByteString original =
                ByteString.copyFromUtf8(random.ints(500, 0, 9).boxed().toList().toString());
        PackedValue packed = PackedValue.of(original);
        ValueLocation location = locationOf(packed);
        assertThat(PackedValue.unpack(location, ByteString.copyFrom(packed.compressed())))
                .isEqualTo(original);
        for (int trial = 0; trial < 200; trial++) {
            byte[] damaged = packed.compressed().clone();
            damaged[random.nextInt(damaged.length - 8)] ^= (byte) (1 << random.nextInt(8));
            assertThatThrownBy(() -> PackedValue.unpack(location, ByteString.copyFrom(damaged)))
                    .isInstanceOf(ValueGoneException.class);
        }
    }
}
