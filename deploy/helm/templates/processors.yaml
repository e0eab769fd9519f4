{{- /* The processors, or without a Kafka the one node. Their volumes outlive the release. */}}
{{- $nodes := dict "root" . "role" (ternary "all" "processor" (empty .Values.kafka.servers)) "own" .Values.processor }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ include "jeton.name" . }}-{{ $nodes.role }}
  labels: {{- include "jeton.roleLabels" $nodes | nindent 4 }}
spec:
  replicas: {{ ternary 1 .Values.processor.replicas (eq $nodes.role "all") }}
  serviceName: {{ include "jeton.name" . }}-internal
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- include "jeton.roleLabels" $nodes | nindent 6 }}
  template: {{- include "jeton.pod" $nodes | nindent 4 }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.processor.storageClassName }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources: {requests: {storage: {{ quote .Values.processor.storage }}}}
