{{- if not (regexMatch "(?i)public[-_]?url" (regexReplaceAll "(^|\\s)#[^\\r\\n]*" .Values.config "")) }}
{{- fail "Give a configuration that sets publicUrl, with --set-file config=jeton.yaml." }}
{{- end }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "jeton.name" . | quote }}
  labels: {{- include "jeton.labels" . | nindent 4 }}
data:
  jeton.yaml: {{ toJson .Values.config }}
