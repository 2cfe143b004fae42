<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>radio.trellis</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>transfer</artifactId>
  <description>Files and mail over the OSI stack, and the terminal</description>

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
      <artifactId>cosi</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.beanit</groupId>
      <artifactId>asn1bean</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>radio.trellis</groupId>
      <artifactId>ax25</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>radio.trellis</groupId>
      <artifactId>mail</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>radio.trellis</groupId>
      <artifactId>rose</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>radio.trellis</groupId>
      <artifactId>roundtable</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
