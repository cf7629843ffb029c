package org.beamwright.cli.cluster;

import java.util.List;
import java.util.Map;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.phantom.DemoPhantom;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.formats.protocol.ProtocolFile;
import picocli.CommandLine.Command;

/** The run from which bin/cache-classes learns what an embedded cluster loads. */
@Command(
        name = "warm-up",
        hidden = true,
        description = "Runs one small task on an embedded broker and worker.",
        footer = {"%nExample:", "  beamwright warm-up"})
public final class WarmUpCommand implements Runnable {
    @Override
    public void run() {
        try (ClusterSession session = new ClusterOptions().open();
                KafkaWorkers workers = session.workers()) {
            Matching matched =
                    StructureMatcher.match(DemoPhantom.headAndNeck(), ProtocolFile.builtIn("head-and-neck"), Map.of());
            PlanningCase phantom = PlanningCase.centred(matched.patient(), matched.protocol(), BeamModel.builtIn());
            workers.run(EvaluateBeams.of(
                    phantom, new Resolution(20, 100), List.of(Beam.coplanar(0)), EvaluateBeams.Effort.ESTIMATE));
        }
    }
}
