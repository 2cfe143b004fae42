<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>radio.trellis</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>bbs</artifactId>
  <description>The BBS and its file area</description>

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
    <dependency>
      <groupId>radio.trellis</groupId>
      <artifactId>b2f</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>radio.trellis</groupId>
      <artifactId>mail</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
