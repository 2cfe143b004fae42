<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>radio.trellis</groupId>
    <artifactId>trellis</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>runtime</artifactId>
  <description>The launcher, and the node assembled in target/trellis</description>

  <properties>
    <packages>${project.build.directory}/packages</packages>
    <layout>${project.build.directory}/trellis</layout>
    <launcher.libraries>jSerialComm,jline-native,jline-reader,jline-terminal,jline-terminal-jni,org.apache.felix.framework,picocli</launcher.libraries>
  </properties>

  <dependencies>
    <!-- The bundles that the node ships, one to a line, in sorted order. They go to bundles/. -->
    <dependency><groupId>radio.trellis</groupId><artifactId>agwpe</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>api</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>application</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>aprs</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>ax25</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>axudp</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>b2f</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>bbs</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>beacon</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>config</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>core</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>cosi</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>digipeater</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>drats</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>dstar</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>kiss</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>loopback</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>mail</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>mail-gateway</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>monitor</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>plugins</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>netrom</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>prompt</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>rose</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>roundtable</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>shell</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>ssh</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>telnet</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>transfer</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>radio.trellis</groupId><artifactId>web</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>

    <!-- For plugin authors. It goes to kit/. -->
    <dependency><groupId>radio.trellis</groupId><artifactId>testkit</artifactId><scope>provided</scope></dependency>

    <!-- Bundles from other projects. They go to osgi/. -->
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.configadmin</artifactId><version>1.9.26</version><scope>runtime</scope></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.gogo.command</artifactId><version>1.1.2</version><scope>runtime</scope></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.gogo.runtime</artifactId><scope>runtime</scope></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.metatype</artifactId><version>1.2.4</version><scope>runtime</scope></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.scr</artifactId><version>2.2.12</version><scope>runtime</scope></dependency>
    <dependency><groupId>org.ops4j.pax.logging</groupId><artifactId>pax-logging-api</artifactId><version>2.3.3</version><scope>runtime</scope></dependency>
    <dependency><groupId>org.ops4j.pax.logging</groupId><artifactId>pax-logging-logback</artifactId><version>2.3.3</version><scope>runtime</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component</artifactId><scope>runtime</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.util.function</artifactId><version>1.2.0</version><scope>runtime</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.util.promise</artifactId><version>1.3.0</version><scope>runtime</scope></dependency>
    <dependency><groupId>org.xerial</groupId><artifactId>sqlite-jdbc</artifactId><scope>runtime</scope></dependency>

    <!-- The launcher's class path: those that launcher.libraries names. They go to lib/. -->
    <dependency>
      <groupId>com.fazecast</groupId>
      <artifactId>jSerialComm</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.framework</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-native</artifactId>
      <version>${jline.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>${jline.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal</artifactId>
      <version>${jline.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal-jni</artifactId>
      <version>${jline.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- New files rather than overwritten ones, since a running node reads its JARs where they lie. -->
        <artifactId>maven-clean-plugin</artifactId>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>clean</goal>
            </goals>
            <configuration>
              <excludeDefaultDirectories>true</excludeDefaultDirectories>
              <filesets>
                <fileset>
                  <directory>${layout}</directory>
                </fileset>
                <fileset>
                  <directory>${packages}</directory>
                </fileset>
              </filesets>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration>
          <stripVersion>true</stripVersion>
          <excludeTransitive>true</excludeTransitive>
          <includeScope>runtime</includeScope>
        </configuration>
        <executions>
          <execution>
            <id>bundles</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${layout}/bundles</outputDirectory>
              <includeGroupIds>radio.trellis</includeGroupIds>
            </configuration>
          </execution>
          <execution>
            <id>osgi</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${layout}/osgi</outputDirectory>
              <excludeGroupIds>radio.trellis</excludeGroupIds>
              <excludeArtifactIds>${launcher.libraries}</excludeArtifactIds>
            </configuration>
          </execution>
          <execution>
            <id>lib</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${layout}/lib</outputDirectory>
              <includeArtifactIds>${launcher.libraries}</includeArtifactIds>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <copy file="${project.build.directory}/${project.build.finalName}.jar" tofile="${layout}/lib/runtime.jar"/>
                <!-- The client's half of the shell's protocol is the same code as the node's. -->
                <zip destfile="${layout}/lib/shell-wire.jar">
                  <zipfileset src="${layout}/bundles/shell.jar" includes="radio/trellis/shell/wire/** radio/trellis/shell/console/**"/>
                </zip>
                <copy todir="${layout}">
                  <fileset dir="src/main/dist"/>
                </copy>
                <!-- The launcher reads the sysop's choices with the classes that write them. -->
                <copy file="${layout}/bundles/plugins.jar" todir="${layout}/lib"/>
                <copy todir="${layout}/kit">
                  <fileset dir="${layout}/bundles" includes="api.jar core.jar"/>
                </copy>
                <copy todir="${layout}/kit">
                  <fileset dir="../bundles/platform/api/target" includes="api-${project.version}-*.jar"/>
                  <fileset dir="../integration-tests/testkit/target" includes="testkit-${project.version}*.jar"/>
                  <regexpmapper from="(.*)-${project.version}(.*)" to="\1\2"/>
                </copy>
                <fixcrlf srcdir="${layout}/bin" includes="*.cmd" eol="crlf"/>
                <chmod dir="${layout}" includes="bin/trellis libexec/*" perm="755"/>
                <!-- Tells the script beside this file that sources older than this build need no other. -->
                <touch file="${project.build.directory}/built" datetime="${maven.build.timestamp}" pattern="yyyy-MM-dd'T'HH:mm:ssX"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>thorough</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>archive-classes</id>
                <phase>package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <exec executable="${layout}/libexec/archive-classes" osfamily="unix"/>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <!-- Fails the build if a bundle needs a package or a service that the node does not ship. -->
            <groupId>biz.aQute.bnd</groupId>
            <artifactId>bnd-resolver-maven-plugin</artifactId>
            <version>${bnd.version}</version>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>resolve</goal>
                </goals>
                <configuration>
                  <bndruns>
                    <bndrun>trellis.bndrun</bndrun>
                  </bndruns>
                  <outputBndrunDir>${project.build.directory}</outputBndrunDir>
                  <failOnChanges>false</failOnChanges>
                  <useMavenDependencies>false</useMavenDependencies>
                  <bundles>
                    <include>target/trellis/bundles/*.jar</include>
                    <include>target/trellis/osgi/*.jar</include>
                    <include>target/trellis/lib/org.apache.felix.framework.jar</include>
                  </bundles>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- The archives and the Debian package, in target/packages. With -Dquick, ask for them with -Ppackages. -->
      <id>packages</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>packages</id>
                <phase>package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <ant antfile="src/main/packaging/archives.xml">
                      <property name="layout" value="${layout}"/>
                      <property name="packages" value="${packages}"/>
                      <property name="version" value="${project.version}"/>
                    </ant>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.vafer</groupId>
            <artifactId>jdeb</artifactId>
            <version>1.15</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>jdeb</goal>
                </goals>
                <configuration>
                  <deb>${packages}/trellis_${project.version}_all.deb</deb>
                  <changesOut>${packages}/work/trellis.changes</changesOut>
                  <controlDir>${project.basedir}/src/main/packaging/debian/control</controlDir>
                  <attach>false</attach>
                  <dataSet>
                    <data>
                      <type>archive</type>
                      <src>${packages}/work/debian.tar</src>
                    </data>
                  </dataSet>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
