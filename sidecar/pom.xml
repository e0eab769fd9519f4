<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.jeton</groupId>
    <artifactId>jeton-parent</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>jeton-sidecar</artifactId>
  <description>The verifier behind a loopback port</description>

  <dependencies>
    <dependency>
      <groupId>dev.jeton</groupId>
      <artifactId>jeton-http</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.jeton</groupId>
      <artifactId>jeton-verifier</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.jeton</groupId>
      <artifactId>jeton-fuzz-support</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
