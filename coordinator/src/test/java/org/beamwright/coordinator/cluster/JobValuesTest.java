package org.beamwright.coordinator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.StringValue;
import java.util.HashSet;
import java.util.Set;
import org.beamwright.proto.ValueWriter;
import org.junit.jupiter.api.Test;

class JobValuesTest {
    @Test
    void aTaskNeedsTheValuesWithinItsValuesEvenWhenTheyAreAlreadyEncoded() {
        JobValues values = new JobValues();
        Set<ByteString> first = new HashSet<>();
        ValueWriter writer = values.writer(first);
        ByteString unrelated = writer.put("model", StringValue::of).getSha256();
        ByteString outer = writer.put("case", text -> writer.put("patient", StringValue::of))
                .getSha256();
        assertThat(first).hasSize(3);

        Set<ByteString> second = new HashSet<>();
        values.writer(second).put("case", text -> {
            throw new AssertionError("encoded twice");
        });
        assertThat(second).hasSize(2).contains(outer).doesNotContain(unrelated);
    }
}
