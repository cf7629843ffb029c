package org.beamwright.cli.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.stream.Stream;
import org.beamwright.coordinator.http.HttpApi;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Lists the ways to call Beamwright from outside Java: commands with their options, and HTTP routes. */
final class CallSurface {
    private CallSurface() {}

    static Surface ofCommands(CommandSpec root) {
        Surface surface = new Surface();
        add(root, surface);
        return surface;
    }

    static Surface ofRoutes() throws IOException {
        Surface surface = new Surface();
        try (InputStream description = HttpApi.class.getResourceAsStream("openapi.yaml")) {
            JsonNode paths = new YAMLMapper().readTree(description).path("paths");
            paths.forEachEntry((path, calls) -> Stream.of("get", "post", "put", "patch", "delete")
                    .filter(calls::has)
                    .forEach(method -> surface.add(path, method.toUpperCase(Locale.ROOT))));
        }
        return surface;
    }

    private static void add(CommandSpec command, Surface surface) {
        String heading = command.qualifiedName();
        surface.add(heading);
        command.options()
                .forEach(option -> Stream.of(option.names()).forEach(name -> add(heading, name, option, surface)));
        command.positionalParameters()
                .forEach(parameter ->
                        add(heading, "argument " + (parameter.index().min() + 1), parameter, surface));
        command.subcommands().values().forEach(child -> add(child.getCommandSpec(), surface));
    }

    /** Each form has a line of its own, so that an option may come to take more. */
    private static void add(String heading, String name, ArgSpec argument, Surface surface) {
        surface.add(heading, (argument.required() ? "[required] " : "") + name);
        if (argument.arity().min() == 0) {
            surface.add(heading, name + " without a value");
        }
        if (argument.arity().max() > 0) {
            surface.add(heading, name + " with a value");
        }
        if (argument.arity().max() > 1) {
            surface.add(heading, name + " with several values");
        }
        if (argument.isMultiValue()) {
            surface.add(heading, name + " repeated");
        }
        if (!argument.splitRegex().isEmpty()) {
            surface.add(heading, name + " split at " + argument.splitRegex());
        }
        if (argument.completionCandidates() != null) {
            argument.completionCandidates().forEach(choice -> surface.add(heading, name + " = " + choice));
        }
    }
}
