apiVersion: v1
kind: Service
metadata:
  name: {{ include "jeton.name" . | quote }}
  labels: {{- include "jeton.labels" . | nindent 4 }}
spec:
  selector: {{- include "jeton.roleLabels" (dict "root" . "role" (ternary "all" "gateway" (empty .Values.kafka.servers))) | nindent 4 }}
  ports:
    - {name: public, port: 8080, targetPort: public}
---
# Lists every node for Prometheus, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "jeton.name" . }}-internal
  labels: {{- include "jeton.labels" . | nindent 4 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "jeton.labels" . | nindent 4 }}
  ports:
    - {name: internal, port: 9090, targetPort: internal}
