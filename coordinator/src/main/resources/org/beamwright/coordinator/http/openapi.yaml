openapi: 3.0.3
info:
  title: Beamwright
  version: "1"
  description: >
    Submits IMRT planning jobs and follows them. Research software, not a medical device.
    JobRequest and Job are the JSON forms of JobRequest and JobStatus in job.proto.
servers: [{url: /}]
security: [{token: []}, {}]
paths:
  /api/jobs:
    get:
      operationId: listJobs
      summary: List the jobs, oldest first
      responses:
        "200":
          description: The jobs that are within their retention.
          content:
            application/json:
              schema:
                type: object
                properties:
                  jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: submitJob
      summary: Plan a case that is uploaded, or named by casePath
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/JobRequest"}
          multipart/form-data:
            schema:
              type: object
              properties:
                request: {$ref: "#/components/schemas/JobRequest"}
                protocol: {type: string, format: binary, description: A protocol file; it becomes protocolYaml.}
                case:
                  type: array
                  description: The case's files under relative names. A file named *.zip is unpacked.
                  items: {type: string, format: binary}
      responses:
        "201":
          description: The job is journalled.
          headers:
            Location: {schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "200":
          description: This requestId already has this job.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/jobs/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getJob
      summary: Describe a job, with its search's values and its plan's files
      responses:
        "200":
          description: The job.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/JobDetail"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/jobs/{id}/cancel:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: cancelJob
      summary: Cancel a job
      responses:
        "200":
          description: The job is cancelled.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/jobs/{id}/files/{path}:
    parameters:
      - $ref: "#/components/parameters/id"
      - {name: path, in: path, required: true, schema: {type: string}, description: One of the job's files., example: report.html}
    get:
      operationId: getPlanFile
      summary: Fetch one file of the plan
      responses:
        "200":
          description: The file.
          content:
            "*/*": {schema: {type: string, format: binary}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/jobs/{id}/plan.zip:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getPlan
      summary: Fetch the whole plan folder
      responses:
        "200":
          description: The folder that the plan command would have written.
          content:
            application/zip: {schema: {type: string, format: binary}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/workers:
    get:
      operationId: listWorkers
      summary: List the workers
      responses:
        "200":
          description: The workers, as their latest heartbeats showed them.
          content:
            application/json:
              schema:
                type: object
                properties:
                  workers: {type: array, items: {$ref: "#/components/schemas/Worker"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/service:
    get:
      operationId: getService
      summary: Describe the service's limits and intakes
      responses:
        "200":
          description: The service.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Service"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/session:
    post:
      operationId: signIn
      summary: Trade the token for a browser's session cookie
      responses:
        "204": {description: The cookie is set.}
        default: {$ref: "#/components/responses/Refusal"}
  /metrics:
    get:
      operationId: getMetrics
      summary: Fetch the metrics
      responses:
        "200":
          description: Prometheus's text format.
          content:
            text/plain: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /healthz:
    get:
      operationId: getHealth
      summary: Ask whether the process is alive
      security: []
      responses:
        "200": {description: It is.}
  /readyz:
    get:
      operationId: getReadiness
      summary: Ask whether this coordinator leads and reaches Kafka
      security: []
      responses:
        "200": {description: It does.}
        "503": {description: It does not; the text says why.}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Needed if the service has a token. Off loopback it always has.}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string, pattern: "^[0-9a-f]{16}$"}}
  responses:
    Refusal:
      description: >
        400 the request is wrong; 401 no token; 403 another site or host name; 404 no such job or file;
        409 the job has ended, or the requestId stands for another request; 413 too large; 415 another content type;
        429 the queue is full; 503 this coordinator does not lead; 507 the disk is full. The last three can be retried.
      content:
        application/json:
          schema:
            type: object
            properties:
              error: {type: string, description: The cause and the mend.}
  schemas:
    JobRequest:
      type: object
      description: Options that are absent have the defaults of the plan command.
      additionalProperties: false
      properties:
        requestId: {type: string, maxLength: 200, description: The client's own key. Sending it again makes no second job.}
        label: {type: string, maxLength: 200, description: "Shown on the page. It goes on Kafka, so name no patient."}
        casePath: {type: string, description: Relative to the service's --cases folder.}
        protocol: {type: string, description: A built-in protocol. Give this or protocolYaml., example: lung}
        protocolYaml: {type: string, description: The text of a protocol file.}
        map: {type: array, items: {type: string, example: PTV-1=PTV}}
        beams: {type: integer, minimum: 1}
        search: {type: string, enum: [auto, response-surface, add-drop, annealing, exact, equispaced]}
        angles: {type: string, example: "0,72,144:20"}
        nonCoplanar: {type: boolean}
        budget: {type: integer, minimum: 1}
        seed: {type: integer, format: int64}
        beamletMm: {type: number}
        phases: {type: boolean}
        gridMm: {type: number}
    Job:
      type: object
      properties:
        id: {type: string}
        requestId: {type: string}
        label: {type: string}
        source: {type: string, enum: [HTTP, KAFKA, FOLDER, ORTHANC]}
        state: {type: string, enum: [QUEUED, RUNNING, STORING, DONE, FAILED, CANCELLED]}
        stage: {type: string, description: What an unfinished job is doing or waiting for.}
        reason: {type: string, description: Why it failed.}
        submittedAt: {type: string, format: date-time}
        finishedAt: {type: string, description: "ISO 8601, or empty until the job has ended."}
        evaluations: {type: integer, description: Beam sets evaluated so far.}
        budget: {type: integer, description: The most that the search will evaluate.}
        bestObjective: {type: number, description: The search's lowest value; absent before the first.}
        runs: {type: integer, description: How often a coordinator has started or resumed the job.}
        replayedTasks: {type: integer, description: Results that the last run did not compute again.}
        criteriaMet: {type: integer}
        criteriaTotal: {type: integer}
        outdated: {type: boolean, description: More of the case arrived after it had been planned.}
    JobDetail:
      allOf:
        - $ref: "#/components/schemas/Job"
        - type: object
          properties:
            origin: {type: string, description: "The case's path or file name, or Orthanc's id of its structure set."}
            trace: {type: array, description: The value of each beam set in order., items: {type: number, nullable: true}}
            files: {type: array, description: The plan's files; empty until it is written., items: {type: string}}
    Worker:
      type: object
      properties:
        name: {type: string}
        threads: {type: integer}
        busy: {type: integer}
        tasksDone: {type: integer, format: int64}
        cacheBytes: {type: integer, format: int64}
        draining: {type: boolean}
        lastSeen: {type: string, format: date-time}
    Service:
      type: object
      properties:
        ready: {type: boolean}
        trouble: {type: string, description: Why jobs cannot be taken or cannot advance; otherwise empty.}
        protocols: {type: array, items: {type: string}}
        casePaths: {type: boolean, description: Whether requests may give a casePath.}
        maxCaseBytes: {type: integer, format: int64}
        keepDays: {type: number}
        intakes:
          type: array
          items:
            type: object
            properties:
              source: {type: string, enum: [KAFKA, FOLDER, ORTHANC]}
              trouble: {type: string}
              waiting:
                type: array
                items:
                  type: object
                  properties:
                    origin: {type: string}
                    reason: {type: string}
