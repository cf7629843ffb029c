apiVersion: apps/v1
kind: Deployment
metadata:
  name: coordinator
spec:
  replicas: 1
  # The volume has one writer, and the next coordinator resumes the jobs.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app: beamwright-coordinator}
  template:
    metadata:
      labels: {app: beamwright-coordinator}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: coordinator
          image: beamwright
          args:
            - serve
            - --broker=$(BROKER)
            - --client-properties=/etc/beamwright/client.properties
            - --bind=0.0.0.0
            - --token-file=/etc/beamwright/token
            - --data=/data
            - --jobs=16
          envFrom:
            - configMapRef: {name: beamwright}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 10
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 10
          resources:
            requests: {cpu: "2", memory: 12Gi}
            limits: {memory: 12Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: secrets, mountPath: /etc/beamwright, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: jobs}
        - name: secrets
          secret: {secretName: beamwright}
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: jobs
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 200Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: coordinator
spec:
  selector: {app: beamwright-coordinator}
  ports:
    - {name: http, port: 8080, targetPort: http}
