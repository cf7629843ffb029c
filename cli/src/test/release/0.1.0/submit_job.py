"""Submits a job over Kafka and follows it, with nothing of Beamwright but job.proto.

    protoc -I proto/src/main/protobuf --python_out=generated beamwright/v1/job.proto
    PYTHONPATH=generated python3 examples/submit_job.py localhost:9092 CASE PROTOCOL

CASE is relative to the service's --cases folder. PROTOCOL is a built-in name or a file here.
"""

import argparse
import pathlib
import sys
import time
import uuid

from confluent_kafka import Consumer, Producer, TopicPartition

from beamwright.v1.job_pb2 import JobCommand, JobEvent, JobRequest, JobStatus

REQUESTS = "beamwright.job-requests"
EVENTS = "beamwright.job-events"
TIMEOUT_SECONDS = 30


def listen(broker):
    """Returns a consumer at the end of the events, so that none after this call is missed."""
    consumer = Consumer({
        "bootstrap.servers": broker,
        "group.id": "unused",
        "enable.auto.commit": False,
        "isolation.level": "read_committed",
    })
    # A service that is just starting has yet to make its topics.
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not {REQUESTS, EVENTS} <= consumer.list_topics(timeout=TIMEOUT_SECONDS).topics.keys():
        if time.monotonic() > deadline:
            sys.exit(f"{broker} has no job topics; start `beamwright serve --broker {broker}` first")
        time.sleep(0.5)
    _, end = consumer.get_watermark_offsets(TopicPartition(EVENTS, 0), timeout=TIMEOUT_SECONDS)
    consumer.assign([TopicPartition(EVENTS, 0, end)])
    return consumer


def submit(broker, request):
    failures = []
    producer = Producer({"bootstrap.servers": broker})
    command = JobCommand(version=1, submit=request)
    producer.produce(REQUESTS, command.SerializeToString(), on_delivery=lambda error, _: failures.append(error))
    if producer.flush(TIMEOUT_SECONDS) or any(failures):
        sys.exit(f"Kafka did not take the request: {failures}")


def follow(consumer, request_id):
    """Prints the job's events, and returns its last status."""
    while True:
        record = consumer.poll(1)
        if record is None or record.error():
            continue
        event = JobEvent.FromString(record.value())
        job = event.job
        if job.request_id != request_id:
            continue
        if event.kind == JobEvent.REFUSED:
            return job
        print(job.id, JobStatus.State.Name(job.state), f"{job.evaluations}/{job.budget}", job.stage, flush=True)
        if job.finished_at:
            return job


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("broker", "case", "protocol"):
        parser.add_argument(name)
    parser.add_argument("--budget", type=int)
    parser.add_argument("--beamlet", type=float)
    args = parser.parse_args()

    request = JobRequest(request_id=str(uuid.uuid4()), case_path=args.case, budget=args.budget, beamlet_mm=args.beamlet)
    if pathlib.Path(args.protocol).is_file():
        request.protocol_yaml = pathlib.Path(args.protocol).read_text(encoding="utf-8-sig")
    else:
        request.protocol = args.protocol

    consumer = listen(args.broker)
    submit(args.broker, request)
    job = follow(consumer, request.request_id)
    consumer.close()
    if job.state != JobStatus.DONE:
        sys.exit(job.reason or "the job was cancelled")
    print(f"{job.criteria_met} of {job.criteria_total} criteria met")


if __name__ == "__main__":
    main()
