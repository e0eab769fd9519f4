<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.jeton</groupId>
    <artifactId>jeton-examples</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>jeton-example-event-report</artifactId>
  <description>Issue rates and refresh-token reuse per client, from the event topic</description>

  <dependencies>
    <dependency>
      <groupId>dev.jeton</groupId>
      <artifactId>jeton-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams-test-utils</artifactId>
      <version>${kafka.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
