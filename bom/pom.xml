<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it manages Telltale's artifacts and nobody else's. -->
  <groupId>dev.telltale</groupId>
  <artifactId>telltale-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>Telltale bill of materials</name>
  <licenses>
    <license>
      <name>Apache-2.0</name>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.telltale</groupId>
        <artifactId>telltale-probe</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.telltale</groupId>
        <artifactId>telltale-agent</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.telltale</groupId>
        <artifactId>telltale-processor</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.telltale</groupId>
        <artifactId>telltale-metrics</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.telltale</groupId>
        <artifactId>telltale-junit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.telltale</groupId>
        <artifactId>telltale-micrometer</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.telltale</groupId>
        <artifactId>telltale-opentelemetry</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.1.4</version>
      </plugin>
    </plugins>
  </build>
</project>
