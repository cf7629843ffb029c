package org.beamwright.proto.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.util.SplittableRandom;
import org.beamwright.proto.v1.ValueLocation;
import org.junit.jupiter.api.Test;

class PackedValueTest {
    @Test
    void damageNeverYieldsAnotherValue() {
        SplittableRandom random = new SplittableRandom(1);
        ByteString original =
                ByteString.copyFromUtf8(random.ints(500, 0, 9).boxed().toList().toString());
        PackedValue packed = PackedValue.of(original);
        ValueLocation location = ValueLocation.newBuilder()
                .setSha256(packed.sha256())
                .setSizeBytes(packed.sizeBytes())
                .build();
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
