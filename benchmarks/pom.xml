<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.telltale</groupId>
    <artifactId>telltale-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>telltale-benchmarks</artifactId>
  <name>Telltale benchmarks</name>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <jcstress.version>0.16</jcstress.version>
    <jmh.version>1.37</jmh.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.telltale</groupId>
      <artifactId>telltale-probe</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.telltale</groupId>
      <artifactId>telltale-client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.telltale</groupId>
      <artifactId>telltale-testing</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
    <dependency>
      <groupId>io.opentelemetry</groupId>
      <artifactId>opentelemetry-sdk</artifactId>
      <version>${opentelemetry.version}</version>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <version>${micrometer.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jcstress</groupId>
      <artifactId>jcstress-core</artifactId>
      <version>${jcstress.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths>
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
            <path>
              <groupId>org.openjdk.jcstress</groupId>
              <artifactId>jcstress-core</artifactId>
              <version>${jcstress.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile><id>has-telltale-repl</id><activation><file><exists>../repl/pom.xml</exists></file></activation><dependencies><dependency>  <groupId>dev.telltale</groupId>  <artifactId>telltale-repl</artifactId>  <version>${project.version}</version></dependency></dependencies></profile>
    <profile><id>has-telltale-console-ui</id><activation><file><exists>../console-ui/pom.xml</exists></file></activation><dependencies><dependency>  <groupId>dev.telltale</groupId>  <artifactId>telltale-console-ui</artifactId>  <version>${project.version}</version></dependency></dependencies></profile>
    <profile><id>has-telltale-metrics</id><activation><file><exists>../probe/metrics/pom.xml</exists></file></activation><dependencies><dependency>  <groupId>dev.telltale</groupId>  <artifactId>telltale-metrics</artifactId>  <version>${project.version}</version></dependency></dependencies></profile>
    <profile><id>has-telltale-weaver</id><activation><file><exists>../probe/weaver/pom.xml</exists></file></activation><dependencies><dependency>  <groupId>dev.telltale</groupId>  <artifactId>telltale-weaver</artifactId>  <version>${project.version}</version></dependency></dependencies></profile>
  </profiles>
</project>
