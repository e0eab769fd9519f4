# The regions eu and us, on ports 8080 and 8081 of this machine. Each has one broker, one node, and a mirror that
# copies into it.
#
#   for name in JETON_MASTER_KEY DEMO_CLIENT_SECRET ADMIN_PASSWORD; do echo "$name=$(openssl rand -base64 32)"; done > .env
#   docker compose -f docker-compose.regions.yml up --build

x-broker: &broker
  image: apache/kafka:4.4.0
  restart: unless-stopped
  healthcheck:
    test: [CMD-SHELL, nc -z $$HOSTNAME 9092]
    interval: 3s
    retries: 40

x-broker-environment: &broker-environment
  KAFKA_NODE_ID: "1"
  KAFKA_PROCESS_ROLES: broker,controller
  KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
  KAFKA_INTER_BROKER_LISTENER_NAME: BROKER
  KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: BROKER:PLAINTEXT,CONTROLLER:PLAINTEXT
  KAFKA_LOG_DIRS: /var/lib/kafka/data
  KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
  # With one broker, only an fsync makes a write durable.
  KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
  KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
  KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
  KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"

x-jeton: &jeton
  build: .
  image: jeton
  restart: unless-stopped
  stop_grace_period: 40s

x-region-environment: &region-environment
  JETON_MASTER_KEY: ${JETON_MASTER_KEY:?put 32 random bytes in base64 into .env}
  JETON_CONFIG: /etc/jeton/regions.yaml
  JETON_PARTITIONS: "2"
  DEMO_CLIENT_SECRET: ${DEMO_CLIENT_SECRET:?put a random secret into .env}
  ADMIN_PASSWORD: ${ADMIN_PASSWORD:?put a random password into .env}
  EU_URL: http://jeton-eu:8080
  US_URL: http://jeton-us:8080

x-mirror: &mirror
  <<: *jeton
  environment: {JETON_REGION: "eu=kafka-eu:9092 us=kafka-us:9092"}
  # It has no port. It exits if a flow fails.
  healthcheck: {disable: true}
  depends_on:
    jeton-eu: {condition: service_healthy}
    jeton-us: {condition: service_healthy}

services:
  kafka-eu:
    <<: *broker
    environment:
      <<: *broker-environment
      CLUSTER_ID: amV0b24tcmVnaW9uLS1ldQ
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka-eu:9093
      KAFKA_LISTENERS: BROKER://kafka-eu:9092,CONTROLLER://kafka-eu:9093
      KAFKA_ADVERTISED_LISTENERS: BROKER://kafka-eu:9092
    volumes: ["kafka-eu:/var/lib/kafka/data"]
  kafka-us:
    <<: *broker
    environment:
      <<: *broker-environment
      CLUSTER_ID: amV0b24tcmVnaW9uLS11cw
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka-us:9093
      KAFKA_LISTENERS: BROKER://kafka-us:9092,CONTROLLER://kafka-us:9093
      KAFKA_ADVERTISED_LISTENERS: BROKER://kafka-us:9092
    volumes: ["kafka-us:/var/lib/kafka/data"]

  jeton-eu:
    <<: *jeton
    command: [serve, --region, eu, --kafka, "kafka-eu:9092"]
    environment: *region-environment
    volumes: ["./deploy:/etc/jeton:ro", "jeton-eu:/var/lib/jeton"]
    ports: ["127.0.0.1:8080:8080"]
    depends_on:
      kafka-eu: {condition: service_healthy}
  jeton-us:
    <<: *jeton
    command: [serve, --region, us, --kafka, "kafka-us:9092"]
    environment: *region-environment
    volumes: ["./deploy:/etc/jeton:ro", "jeton-us:/var/lib/jeton"]
    ports: ["127.0.0.1:8081:8080"]
    depends_on:
      kafka-us: {condition: service_healthy}

  mirror-eu:
    <<: *mirror
    command: [mirror, --into, eu]
  mirror-us:
    <<: *mirror
    command: [mirror, --into, us]

volumes:
  kafka-eu:
  kafka-us:
  jeton-eu:
  jeton-us:
