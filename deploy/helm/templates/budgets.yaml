{{- /* One of each role at a time. The one node may go too, or its machine could never be drained. */}}
{{- range $role := ternary (list "all") (list "gateway" "processor") (empty .Values.kafka.servers) }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "jeton.name" $ }}-{{ $role }}
  labels: {{- include "jeton.labels" $ | nindent 4 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{- include "jeton.roleLabels" (dict "root" $ "role" $role) | nindent 6 }}
{{- end }}
