<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.jeton</groupId>
    <artifactId>jeton-parent</artifactId>
    <version>1.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>jeton-example-orders-api</artifactId>
  <description>An API behind the verifier library</description>

  <dependencies>
    <dependency>
      <groupId>dev.jeton</groupId>
      <artifactId>jeton-verifier</artifactId>
    </dependency>
  </dependencies>
</project>
