package org.beamwright.proto;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import java.util.Arrays;

/** The bytes of a task, a result or a large value. */
public record Payload(ByteString bytes) {
    /** Parses the bytes. An unknown field is refused, because ignoring it could change a dose without a word. */
    public <M extends Message> M as(Parser<M> parser) {
        try {
            M message = parser.parseFrom(bytes);
            refuseUnknownFields(message);
            return message;
        } catch (InvalidProtocolBufferException e) {
            throw new UnreadableMessageException("a message is damaged: " + e.getMessage());
        }
    }

    /** Returns the constant that travelled by its name. */
    public static <E extends Enum<E>> E constant(Class<E> type, String name) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.name().equals(name))
                .findFirst()
                .orElseThrow(() -> UnreadableMessageException.newer("an unknown " + type.getSimpleName()));
    }

    private static void refuseUnknownFields(Message message) {
        if (!message.getUnknownFields().asMap().isEmpty()) {
            throw UnreadableMessageException.newer(
                    "an unknown field in " + message.getDescriptorForType().getName());
        }
        for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
            if (field.getJavaType() != FieldDescriptor.JavaType.MESSAGE) {
                continue;
            }
            if (field.isRepeated()) {
                for (int n = 0; n < message.getRepeatedFieldCount(field); n++) {
                    refuseUnknownFields((Message) message.getRepeatedField(field, n));
                }
            } else if (message.hasField(field)) {
                refuseUnknownFields((Message) message.getField(field));
            }
        }
    }
}
