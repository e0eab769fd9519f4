<?xml version="1.0" encoding="UTF-8"?>
<!-- No parent and no module: Jeton's own versions of Kafka and its libraries must not replace these. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.jeton</groupId>
  <artifactId>jeton-test-kafka-3</artifactId>
  <version>1.1.0</version>
  <packaging>pom</packaging>
  <description>Copies the oldest supported Kafka broker to target/dependency, for the tests to run</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka_2.13</artifactId>
      <version>3.7.2</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>1.7.36</version>
    </dependency>
  </dependencies>

  <build>
    <defaultGoal>dependency:copy-dependencies</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
