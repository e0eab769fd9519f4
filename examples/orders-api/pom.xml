<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.jeton</groupId>
    <artifactId>jeton-examples</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>jeton-example-orders-api</artifactId>
  <description>An API behind the verifier library</description>

  <dependencies>
    <dependency>
      <groupId>dev.jeton</groupId>
      <artifactId>jeton-verifier</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.jeton</groupId>
      <artifactId>jeton-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
