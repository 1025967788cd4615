<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.telltale</groupId>
    <artifactId>telltale-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>telltale-mcp</artifactId>
  <name>Telltale MCP server</name>

  <properties>
    <module.name>dev.telltale.internal.mcp</module.name>
  </properties>

  <dependencies>
    <!-- The package has it already, and keeps this module's other dependencies in a folder of their own. -->
    <dependency>
      <groupId>dev.telltale</groupId>
      <artifactId>telltale-repl</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.modelcontextprotocol.sdk</groupId>
      <artifactId>mcp</artifactId>
      <version>2.2.0</version>
    </dependency>
    <!-- Without a provider, the SDK's logging prints warnings at each start. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
