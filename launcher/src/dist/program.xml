<?xml version="1.0" encoding="UTF-8"?>
<!-- bin and lib, for the build's own folder and for the archive. -->
<component xmlns="http://maven.apache.org/ASSEMBLY-COMPONENT/2.2.0">
  <files>
    <file>
      <source>../launcher/src/dist/jeton</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../launcher/target/jeton-launcher-${project.version}.jar</source>
      <outputDirectory>lib</outputDirectory>
      <destName>jeton.jar</destName>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>../mirror/target/lib</directory>
      <outputDirectory>lib/mirror</outputDirectory>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <excludes>
        <exclude>dev.jeton:jeton-launcher</exclude>
      </excludes>
      <useProjectArtifact>false</useProjectArtifact>
    </dependencySet>
  </dependencySets>
</component>
