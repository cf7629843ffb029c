package org.beamwright.proto.kinds;

import com.google.protobuf.Message;
import java.util.List;
import org.beamwright.core.planning.FinalProblem;
import org.beamwright.core.planning.FinishPlan;
import org.beamwright.core.planning.Plan;
import org.beamwright.proto.GeometryMessages;
import org.beamwright.proto.Numbers;
import org.beamwright.proto.Payload;
import org.beamwright.proto.PlanningCaseMessages;
import org.beamwright.proto.ProtocolMessages;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.TreatmentMessages;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.v1.FinishPlanResult;
import org.beamwright.proto.v1.FinishPlanTask;
import org.beamwright.proto.v1.OutcomeMessage;
import org.beamwright.proto.v1.PhaseMessage;

/** A plan that is finished in one task, on the wire. */
@SuppressWarnings("deprecation") // Workers still take the task.
final class FinishPlanCodec implements TaskCodec<FinishPlan, FinishPlan.Result> {
    @Override
    public String kind() {
        return "finish-plan";
    }

    @Override
    public Class<FinishPlan> type() {
        return FinishPlan.class;
    }

    @Override
    public Message encodeTask(FinishPlan task, ValueWriter values) {
        return FinishPlanTask.newBuilder()
                .setPlanningCase(PlanningCaseMessages.put(task.planningCase(), values))
                .addAllBeams(GeometryMessages.encodeBeams(task.beams()))
                .setBeamletMm(task.beamletMm())
                .setPhased(task.phased())
                .setMlc(TreatmentMessages.encode(task.mlc()))
                .build();
    }

    @Override
    public FinishPlan decodeTask(Payload payload, ValueReader values) {
        FinishPlanTask task = payload.as(FinishPlanTask.parser());
        return new FinishPlan(
                PlanningCaseMessages.get(task.getPlanningCase(), values),
                GeometryMessages.decodeBeams(task.getBeamsList()),
                task.getBeamletMm(),
                task.getPhased(),
                TreatmentMessages.decode(task.getMlc()));
    }

    @Override
    public Message encodeResult(FinishPlan.Result result) {
        Plan plan = result.plan();
        return FinishPlanResult.newBuilder()
                .addAllBeams(GeometryMessages.encodeBeams(plan.beams()))
                .setTreatment(TreatmentMessages.encode(plan.treatment()))
                .addAllPhases(
                        plan.phases().stream().map(FinishPlanCodec::encode).toList())
                .addAllDoseGy(plan.phases().size() == 1 ? List.of() : Numbers.list(plan.doseGy()))
                .addAllIdealDoseGy(Numbers.list(plan.idealDoseGy()))
                .setCertificate(ProofMessages.encode(plan.certificate()))
                .addAllCriteria(
                        plan.criteria().stream().map(FinishPlanCodec::encode).toList())
                .addAllNotes(plan.notes())
                .addAllTerms(result.problem().terms().stream()
                        .map(ProofMessages::encode)
                        .toList())
                .addAllFluenceMu(Numbers.list(result.problem().x()))
                .build();
    }

    @Override
    public FinishPlan.Result decodeResult(Payload payload) {
        FinishPlanResult result = payload.as(FinishPlanResult.parser());
        List<Plan.Phase> phases =
                result.getPhasesList().stream().map(FinishPlanCodec::decode).toList();
        Plan plan = new Plan(
                GeometryMessages.decodeBeams(result.getBeamsList()),
                TreatmentMessages.decode(result.getTreatment()),
                phases,
                phases.size() == 1 ? phases.get(0).doseGy() : Numbers.floats(result.getDoseGyList()),
                Numbers.floats(result.getIdealDoseGyList()),
                ProofMessages.decode(result.getCertificate()),
                result.getCriteriaList().stream().map(FinishPlanCodec::decode).toList(),
                List.copyOf(result.getNotesList()));
        return new FinishPlan.Result(
                plan,
                new FinalProblem(
                        result.getTermsList().stream()
                                .map(ProofMessages::decode)
                                .toList(),
                        Numbers.doubles(result.getFluenceMuList())));
    }

    private static PhaseMessage encode(Plan.Phase phase) {
        return PhaseMessage.newBuilder()
                .addAllTargets(phase.targets())
                .setPrescriptionGy(phase.prescriptionGy())
                .addAllIdealFluence(phase.idealFluence().stream()
                        .map(TreatmentMessages::encode)
                        .toList())
                .addAllDoseGy(Numbers.list(phase.doseGy()))
                .build();
    }

    private static OutcomeMessage encode(Plan.Outcome outcome) {
        return OutcomeMessage.newBuilder()
                .setStructure(outcome.structure())
                .setCriterion(ProtocolMessages.encode(outcome.criterion()))
                .setPriority(outcome.priority())
                .setValue(outcome.value())
                .setIdealValue(outcome.idealValue())
                .setConflict(outcome.conflict())
                .build();
    }

    private static Plan.Phase decode(PhaseMessage phase) {
        return new Plan.Phase(
                List.copyOf(phase.getTargetsList()),
                phase.getPrescriptionGy(),
                phase.getIdealFluenceList().stream()
                        .map(TreatmentMessages::decode)
                        .toList(),
                Numbers.floats(phase.getDoseGyList()));
    }

    private static Plan.Outcome decode(OutcomeMessage m) {
        return new Plan.Outcome(
                m.getStructure(),
                ProtocolMessages.decode(m.getCriterion()),
                m.getPriority(),
                m.getValue(),
                m.getIdealValue(),
                m.getConflict());
    }
}
