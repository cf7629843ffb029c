package org.beamwright.bench.fluence;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.beamwright.core.Parallel;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.core.search.Directions;
import org.beamwright.core.task.Workspace;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.protocol.ProtocolFile;

/** A case with its protocol, on equispaced beams. */
record BenchCase(String name, PlanningCase planningCase) {
    static final String PROTOCOL = "../shared/benchmarks/fixed-penalties.yaml";
    static final double GAP = 1e-3;

    static BenchCase read(Path path, String protocol) {
        Matching matching = StructureMatcher.match(
                CaseReader.read(path, CaseOptions.defaults()).patient(), ProtocolFile.read(protocol), Map.of());
        return new BenchCase(
                String.valueOf(path.getFileName()),
                PlanningCase.centred(matching.patient(), matching.protocol(), BeamModel.builtIn()));
    }

    static List<Beam> beams(int count) {
        return Directions.equispaced(List.of(), count, 0);
    }

    static Workspace workspace() {
        return new Workspace(Parallel.allCores(), 1L << 30);
    }

    /** Returns the problem that a plan of one phase would export, with its certified solution. */
    IdealFluence.Optimum optimum(int beams, double beamletMm) {
        BeamSet beamSet = BeamSet.of(planningCase, new Resolution(beamletMm, 0), beams(beams), workspace());
        return IdealFluence.optimise(beamSet, SolverSettings.certified(GAP), null, Parallel.allCores());
    }
}
