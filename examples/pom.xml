<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.jeton</groupId>
    <artifactId>jeton-parent</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>jeton-examples</artifactId>
  <packaging>pom</packaging>
  <description>What the examples share, so that they build in a checkout and in an unpacked archive</description>

  <modules>
    <module>orders-api</module>
    <module>spring-api</module>
    <module>event-report</module>
  </modules>

  <properties>
    <jeton.command>${project.basedir}/../../bin/jeton</jeton.command>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- A checkout's Jeton does not exist before the package phase. -->
          <execution>
            <id>default-test</id>
            <phase>integration-test</phase>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Has Jeton built first. A service of your own uses an installed one. -->
    <profile>
      <id>checkout</id>
      <activation>
        <file>
          <exists>${basedir}/../../launcher/pom.xml</exists>
        </file>
      </activation>
      <properties>
        <jeton.command>${project.basedir}/../../launcher/target/dist/jeton/bin/jeton</jeton.command>
      </properties>
      <dependencies>
        <dependency>
          <groupId>dev.jeton</groupId>
          <artifactId>jeton-launcher</artifactId>
          <version>${project.version}</version>
          <type>pom</type>
          <scope>test</scope>
          <exclusions>
            <exclusion>
              <groupId>*</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
