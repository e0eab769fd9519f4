<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>dist</id>
  <baseDirectory>jeton</baseDirectory>
  <componentDescriptors>
    <componentDescriptor>src/dist/program.xml</componentDescriptor>
  </componentDescriptors>
</assembly>
