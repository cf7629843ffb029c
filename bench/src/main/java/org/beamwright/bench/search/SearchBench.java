package org.beamwright.bench.search;

import picocli.CommandLine.Command;

/** {@code beamwright bench search}. */
@Command(
        name = "search",
        description = "Studies of the beam searches.",
        footer = {"%nExample:", "  beamwright bench search gain ../shared/data/openkbp/pt_*"},
        subcommands = {AddOneStudy.class, GainStudy.class, MethodsStudy.class, ScaleStudy.class, SubsetsStudy.class})
public final class SearchBench {}
