apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  # scaling.yaml sets the number of replicas.
  selector:
    matchLabels: {app: beamwright-worker}
  template:
    metadata:
      labels: {app: beamwright-worker}
    spec:
      automountServiceAccountToken: false
      # Longer than --drain-seconds, so that scaling down wastes no task.
      terminationGracePeriodSeconds: 320
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: beamwright
          args:
            - worker
            - --broker=$(BROKER)
            - --client-properties=/etc/beamwright/client.properties
            - --threads=4
            - --metrics-host=0.0.0.0
            - --metrics-port=9400
          envFrom:
            - configMapRef: {name: beamwright}
          ports:
            - {name: metrics, containerPort: 9400}
          startupProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            timeoutSeconds: 10
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            timeoutSeconds: 10
          resources:
            requests: {cpu: "4", memory: 12Gi}
            limits: {memory: 12Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /etc/beamwright, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        # Kafka's settings and certificates, but not the coordinator's token.
        - name: secrets
          secret:
            secretName: beamwright
            items:
              - {key: client.properties, path: client.properties}
              - {key: ca.pem, path: ca.pem}
        - name: tmp
          emptyDir: {}
