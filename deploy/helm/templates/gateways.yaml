{{- if .Values.kafka.servers }}
{{- $nodes := dict "root" . "role" "gateway" "own" .Values.gateway }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "jeton.name" . }}-gateway
  labels: {{- include "jeton.roleLabels" $nodes | nindent 4 }}
spec:
  replicas: {{ .Values.gateway.replicas }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {{- include "jeton.roleLabels" $nodes | nindent 6 }}
  template: {{- include "jeton.pod" $nodes | nindent 4 }}
{{- end }}
