{{/* Short enough to leave room for a role, and for what Kubernetes adds to a StatefulSet's name. */}}
{{- define "jeton.name" -}}
{{ .Release.Name | trunc 40 | trimSuffix "-" }}
{{- end }}

{{/* The labels of all of the release's pods. */}}
{{- define "jeton.labels" -}}
app.kubernetes.io/name: jeton
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* Those of one role's. It takes a dict of root and role. */}}
{{- define "jeton.roleLabels" -}}
{{ include "jeton.labels" .root }}
app.kubernetes.io/component: {{ .role }}
{{- end }}
