<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.telltale</groupId>
    <artifactId>telltale-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>telltale-testing</artifactId>
  <name>Telltale test support</name>

  <properties>
    <module.name>dev.telltale.internal.testing</module.name>
  </properties>

</project>
