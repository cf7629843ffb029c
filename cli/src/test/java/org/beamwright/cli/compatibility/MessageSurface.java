package org.beamwright.cli.compatibility;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.tngtech.archunit.core.domain.JavaClass;
import java.util.Collection;
import java.util.Locale;

/** Lists the messages, fields and enum values of the .proto files, and where their Java classes are. */
final class MessageSurface {
    private MessageSurface() {}

    static boolean isGenerated(JavaClass type) {
        return type.getPackageName().matches("org\\.beamwright\\.proto\\.v\\d+");
    }

    static Surface of(Collection<JavaClass> classes) throws ReflectiveOperationException {
        Surface surface = new Surface();
        for (JavaClass type : classes) {
            if (isGenerated(type) && type.tryGetMethod("getDescriptor").isPresent()) {
                Object descriptor = type.reflect().getMethod("getDescriptor").invoke(null);
                if (descriptor instanceof FileDescriptor file) {
                    surface.add("file " + file.getName(), "class " + type.getName());
                } else if (descriptor instanceof EnumDescriptor values) {
                    String heading = "enum " + values.getFullName();
                    surface.add(heading, place(type, values.getFile()));
                    values.getValues()
                            .forEach(value -> surface.add(heading, value.getNumber() + " " + value.getName()));
                } else if (descriptor instanceof Descriptor message
                        && !type.getName().endsWith("$Builder")) {
                    String heading = "message " + message.getFullName();
                    surface.add(heading, place(type, message.getFile()));
                    message.getFields().forEach(field -> surface.add(heading, line(field)));
                }
            }
        }
        return surface;
    }

    private static String place(JavaClass type, FileDescriptor file) {
        return "in " + file.getName() + " and " + type.getPackageName();
    }

    private static String line(FieldDescriptor field) {
        String label = field.isRepeated() ? "repeated " : field.toProto().getProto3Optional() ? "optional " : "";
        String type = switch (field.getJavaType()) {
            case MESSAGE ->
                field.isMapField()
                        ? entry(field.getMessageType())
                        : field.getMessageType().getFullName();
            case ENUM -> field.getEnumType().getFullName();
            default -> field.getType().name().toLowerCase(Locale.ROOT);
        };
        return field.getNumber() + " " + label + type + " " + field.getName() + " (JSON " + field.getJsonName() + ")"
                + (field.getRealContainingOneof() == null
                        ? ""
                        : " in oneof " + field.getRealContainingOneof().getName());
    }

    private static String entry(Descriptor map) {
        return "map" + map.getFields().stream().map(MessageSurface::line).toList();
    }
}
