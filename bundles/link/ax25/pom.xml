<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>radio.trellis</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>ax25</artifactId>
  <description>AX.25 v2.2 connected mode</description>

  <properties>
    <!-- The node's own heap, so that ManyLinksTest shows what fits in it. -->
    <test.jvm.options>-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xmx64m -Dorg.slf4j.simpleLogger.defaultLogLevel=error</test.jvm.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>radio.trellis</groupId>
      <artifactId>api</artifactId>
    </dependency>
    <dependency>
      <groupId>radio.trellis</groupId>
      <artifactId>testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
