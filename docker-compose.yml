# Three brokers, two processors and two gateways, on ports 8080 and 8081 of this machine.
#
#   printf 'JETON_MASTER_KEY=%s\nDEMO_CLIENT_SECRET=%s\n' "$(openssl rand -base64 32)" "$(openssl rand -hex 32)" > .env
#   docker compose up --build

x-broker: &broker
  image: apache/kafka:4.4.0
  restart: unless-stopped
  healthcheck:
    test: [CMD-SHELL, nc -z $$HOSTNAME 9092]
    interval: 3s
    retries: 40

x-broker-environment: &broker-environment
  CLUSTER_ID: amV0b24tZW1iZWRkZWQtMQ
  KAFKA_PROCESS_ROLES: broker,controller
  KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka-1:9093,2@kafka-2:9093,3@kafka-3:9093
  KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
  KAFKA_INTER_BROKER_LISTENER_NAME: BROKER
  KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: BROKER:PLAINTEXT,CONTROLLER:PLAINTEXT
  KAFKA_LOG_DIRS: /var/lib/kafka/data
  KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
  # Kafka's default: on a cluster, replicas make a write durable.
  KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "9223372036854775807"
  KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "3"
  KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "3"
  KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "2"
  KAFKA_MIN_INSYNC_REPLICAS: "2"
  # These bound how long a dead processor or broker holds things up.
  KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS: "500"
  KAFKA_BROKER_SESSION_TIMEOUT_MS: "4000"
  KAFKA_BROKER_HEARTBEAT_INTERVAL_MS: "500"

x-jeton: &jeton
  build: .
  image: jeton
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on:
    kafka-1: {condition: service_healthy}
    kafka-2: {condition: service_healthy}
    kafka-3: {condition: service_healthy}

x-jeton-environment: &jeton-environment
  JETON_MASTER_KEY: ${JETON_MASTER_KEY:?put 32 random bytes in base64 into .env}
  JETON_KAFKA: kafka-1:9092,kafka-2:9092,kafka-3:9092
  JETON_REPLICATION_FACTOR: "3"
  JETON_INTERNAL_PORT: "9090"

x-gateway-environment: &gateway-environment
  <<: *jeton-environment
  JETON_CONFIG: /etc/jeton/jeton.yaml
  DEMO_CLIENT_SECRET: ${DEMO_CLIENT_SECRET:?put a random secret into .env}

services:
  kafka-1:
    <<: *broker
    environment:
      <<: *broker-environment
      KAFKA_NODE_ID: "1"
      KAFKA_LISTENERS: BROKER://kafka-1:9092,CONTROLLER://kafka-1:9093
      KAFKA_ADVERTISED_LISTENERS: BROKER://kafka-1:9092
    volumes: ["kafka-1:/var/lib/kafka/data"]
  kafka-2:
    <<: *broker
    environment:
      <<: *broker-environment
      KAFKA_NODE_ID: "2"
      KAFKA_LISTENERS: BROKER://kafka-2:9092,CONTROLLER://kafka-2:9093
      KAFKA_ADVERTISED_LISTENERS: BROKER://kafka-2:9092
    volumes: ["kafka-2:/var/lib/kafka/data"]
  kafka-3:
    <<: *broker
    environment:
      <<: *broker-environment
      KAFKA_NODE_ID: "3"
      KAFKA_LISTENERS: BROKER://kafka-3:9092,CONTROLLER://kafka-3:9093
      KAFKA_ADVERTISED_LISTENERS: BROKER://kafka-3:9092
    volumes: ["kafka-3:/var/lib/kafka/data"]

  processor-1:
    <<: *jeton
    command: [serve, --role, processor]
    environment: {<<: *jeton-environment, JETON_INTERNAL_HOST: processor-1}
    volumes: ["processor-1:/var/lib/jeton"]
  processor-2:
    <<: *jeton
    command: [serve, --role, processor]
    environment: {<<: *jeton-environment, JETON_INTERNAL_HOST: processor-2}
    volumes: ["processor-2:/var/lib/jeton"]

  gateway-1:
    <<: *jeton
    command: [serve, --role, gateway]
    environment: {<<: *gateway-environment, JETON_INTERNAL_HOST: gateway-1}
    volumes: ["./deploy:/etc/jeton:ro"]
    ports: ["127.0.0.1:8080:8080"]
  gateway-2:
    <<: *jeton
    command: [serve, --role, gateway]
    environment: {<<: *gateway-environment, JETON_INTERNAL_HOST: gateway-2}
    volumes: ["./deploy:/etc/jeton:ro"]
    ports: ["127.0.0.1:8081:8080"]

volumes:
  kafka-1:
  kafka-2:
  kafka-3:
  processor-1:
  processor-2:
