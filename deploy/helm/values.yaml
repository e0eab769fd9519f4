# The text of jeton.yaml: --set-file config=jeton.yaml. It must set publicUrl. A change needs no restart.
config: ""

# A Secret that you have made. Its entries become files in /run/secrets/jeton, and master-key must be one of them.
secretName: jeton

# A kubernetes.io/tls Secret, if Jeton itself is to speak HTTPS.
tlsSecretName: ""

# No image is published. Build one from the Dockerfile, and name it here, without its tag.
image:
  repository: jeton
  tag: ""   # default: the chart's appVersion
  pullSecrets: []   # [{name: registry}]

kafka:
  # Bootstrap servers. With none, there is one node with an embedded broker.
  servers: ""
  # The entry of the Secret that has client properties, such as TLS and SASL.
  propertiesEntry: ""

# More flags of "jeton serve" for every node, as variables: {JETON_REGION: eu, JETON_PARTITIONS: "8"}.
env: {}

# Only with kafka.servers.
gateway:
  replicas: 2
  # In an upgrade, holds the gateways at their version until the processors have the new one.
  imageTag: ""
  env: {}
  resources:
    requests: {cpu: "1", memory: 768Mi}
    # With room for a command, such as "jeton doctor".
    limits: {memory: 1Gi}

# The one node takes these too, but for replicas.
processor:
  replicas: 2
  # Flags that a gateway refuses go here: {JETON_JSON_EVENTS: "true"}.
  env: {}
  resources:
    requests: {cpu: "1", memory: 1536Mi}
    limits: {memory: 1536Mi}
  storage: 20Gi
  storageClassName: ""

podAnnotations: {}
nodeSelector: {}
tolerations: []
