{{/* A pod's template. It takes a dict of root, role, and own, which are the role's values. */}}
{{- define "jeton.pod" -}}
{{- $values := .root.Values -}}
{{- $servesClients := ne .role "processor" -}}
{{- $tls := and $servesClients $values.tlsSecretName -}}
{{- $scheme := ternary "HTTPS" "HTTP" (not (empty $tls)) -}}
{{- /* The data folder is below the mount, since Jeton must own it. */ -}}
{{- $env := dict "JETON_ROLE" .role "JETON_HOST" "0.0.0.0" "JETON_PORT" "8080" "JETON_INTERNAL_PORT" "9090"
  "JETON_DATA_DIR" "/var/lib/jeton/data" "JETON_MASTER_KEY_FILE" "/run/secrets/jeton/master-key" -}}
{{- if $servesClients }}{{ $_ := set $env "JETON_CONFIG" "/etc/jeton/jeton.yaml" }}{{ end -}}
{{- with $values.kafka.servers }}{{ $_ := set $env "JETON_KAFKA" . }}{{ end -}}
{{- with $values.kafka.propertiesEntry }}{{ $_ := set $env "JETON_KAFKA_CONFIG" (print "/run/secrets/jeton/" .) }}{{ end -}}
{{- if $tls }}{{ $_ := merge $env (dict "JETON_TLS_CERT" "/run/secrets/tls/tls.crt" "JETON_TLS_KEY" "/run/secrets/tls/tls.key") }}{{ end -}}
{{- $given := mergeOverwrite (dict) $values.env .own.env -}}
{{- range $name, $_ := $given -}}
{{- if or (hasKey $env $name) (eq $name "JETON_INTERNAL_HOST") }}{{ fail (print "The chart sets " $name " itself. Remove it from env.") }}{{ end -}}
{{- end -}}
{{- if and (eq .role "gateway") $given.JETON_JSON_EVENTS }}{{ fail "A gateway refuses JETON_JSON_EVENTS. Move it to processor.env." }}{{ end -}}
metadata:
  labels: {{- include "jeton.roleLabels" . | nindent 4 }}
  annotations: {{ toJson $values.podAnnotations }}
spec:
  automountServiceAccountToken: false
  enableServiceLinks: false
  terminationGracePeriodSeconds: 45
  imagePullSecrets: {{ toJson $values.image.pullSecrets }}
  nodeSelector: {{ toJson $values.nodeSelector }}
  tolerations: {{ toJson $values.tolerations }}
  topologySpreadConstraints:
    - maxSkew: 1
      topologyKey: kubernetes.io/hostname
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels: {{- include "jeton.roleLabels" . | nindent 10 }}
  securityContext:
    runAsNonRoot: true
    runAsUser: 10001
    runAsGroup: 10001
    fsGroup: 10001
    fsGroupChangePolicy: OnRootMismatch
    seccompProfile: {type: RuntimeDefault}
  containers:
    - name: jeton
      image: {{ printf "%s:%s" $values.image.repository (coalesce .own.imageTag $values.image.tag .root.Chart.AppVersion) | quote }}
      args: [serve]
      env:
        - name: JETON_INTERNAL_HOST
          valueFrom: {fieldRef: {fieldPath: status.podIP}}
        {{- range $name, $value := merge $env $given }}
        - {name: {{ quote $name }}, value: {{ quote $value }}}
        {{- end }}
      ports:
        - {name: public, containerPort: 8080}
        - {name: internal, containerPort: 9090}
      startupProbe:
        httpGet: {path: /health/live, port: public, scheme: {{ $scheme }}}
        periodSeconds: 2
        timeoutSeconds: 3
        failureThreshold: 60
      livenessProbe:
        httpGet: {path: /health/live, port: public, scheme: {{ $scheme }}}
        timeoutSeconds: 5
        failureThreshold: 6
      # It takes longer to fail than a failover does, during which no gateway is ready.
      readinessProbe:
        httpGet: {path: /health/ready, port: public, scheme: {{ $scheme }}}
        periodSeconds: 5
        timeoutSeconds: 3
        failureThreshold: 4
      {{- if $servesClients }}
      # Time for the Service to stop sending requests here.
      lifecycle:
        preStop: {exec: {command: [sleep, "5"]}}
      {{- end }}
      resources: {{ toJson .own.resources }}
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: {drop: [ALL]}
      volumeMounts:
        - {name: data, mountPath: /var/lib/jeton}
        - {name: tmp, mountPath: /tmp}
        - {name: secrets, mountPath: /run/secrets/jeton, readOnly: true}
        {{- if $servesClients }}
        - {name: config, mountPath: /etc/jeton, readOnly: true}
        {{- end }}
        {{- if $tls }}
        - {name: tls, mountPath: /run/secrets/tls, readOnly: true}
        {{- end }}
  volumes:
    # Native libraries are unpacked there.
    - {name: tmp, emptyDir: {}}
    # The mode is 0440.
    - {name: secrets, secret: {secretName: {{ quote $values.secretName }}, defaultMode: 288}}
    {{- if eq .role "gateway" }}
    - {name: data, emptyDir: {}}
    {{- end }}
    {{- if $servesClients }}
    - {name: config, configMap: {name: {{ include "jeton.name" .root | quote }}}}
    {{- end }}
    {{- if $tls }}
    - {name: tls, secret: {secretName: {{ quote $tls }}, defaultMode: 288}}
    {{- end }}
{{- end }}
