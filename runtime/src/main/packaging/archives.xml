<?xml version="1.0" encoding="UTF-8"?>
<!-- Packs the assembled node. The POM runs this, then makes the Debian package out of work/debian.tar. -->
<project default="all">
  <dirname property="here" file="${ant.file}"/>
  <property name="work" value="${packages}/work"/>
  <property name="name" value="trellis-${version}"/>

  <!-- The class archive fits only the Java and the place that made it. -->
  <patternset id="plain" excludes="bin/** libexec/** lib/classes.*"/>
  <patternset id="programs" includes="bin/trellis libexec/*"/>
  <patternset id="manual" includes="README.md docs/*.md docs/*.png docs/*.asn docs/*.lua"/>

  <target name="all">
    <mkdir dir="${work}/share"/>
    <java classname="picocli.AutoComplete" fork="true" failonerror="true">
      <classpath>
        <fileset dir="${layout}/lib" includes="*.jar"/>
      </classpath>
      <arg line="-f -n trellis radio.trellis.runtime.TrellisCommand -o"/>
      <arg file="${work}/share/trellis.bash"/>
    </java>
    <replaceregexp file="${work}/share/trellis.bash" match="^#!.*\n" replace=""/>
    <copy file="${here}/trellis.1" todir="${work}/share"/>
    <copy file="${here}/trellis.1" todir="${work}"/>
    <gzip src="${here}/trellis.1" destfile="${work}/trellis.1.gz"/>
    <!-- Debian wants the best compression, which Ant cannot ask for. -->
    <exec executable="gzip" osfamily="unix" failonerror="true">
      <arg value="-9nkf"/>
      <arg file="${work}/trellis.1"/>
    </exec>

    <zip destfile="${packages}/${name}.zip">
      <zipfileset dir="${layout}" prefix="${name}"><patternset refid="plain"/></zipfileset>
      <zipfileset dir="${layout}" prefix="${name}" filemode="755"><patternset refid="programs"/></zipfileset>
      <zipfileset dir="${layout}" prefix="${name}" includes="bin/*.cmd"/>
      <zipfileset dir="${here}/../../../.." prefix="${name}"><patternset refid="manual"/></zipfileset>
      <zipfileset dir="${work}/share" prefix="${name}/share"/>
    </zip>
    <tar destfile="${packages}/${name}.tar.gz" compression="gzip" longfile="posix">
      <zipfileset src="${packages}/${name}.zip" excludes="**/*.cmd"/>
    </tar>

    <tar destfile="${work}/debian.tar" longfile="gnu">
      <tarfileset dir="${layout}" prefix="usr/lib/trellis"><patternset refid="plain"/></tarfileset>
      <tarfileset dir="${layout}" prefix="usr/lib/trellis" filemode="755"><patternset refid="programs"/></tarfileset>
      <tarfileset dir="${here}/../../../.." prefix="usr/share/doc/trellis"><patternset refid="manual"/></tarfileset>
      <tarfileset file="${here}/debian/trellis" fullpath="usr/bin/trellis" filemode="755"/>
      <tarfileset file="${here}/debian/trellis.service" fullpath="usr/lib/systemd/system/trellis.service"/>
      <tarfileset file="${here}/debian/lintian-overrides" fullpath="usr/share/lintian/overrides/trellis"/>
      <tarfileset file="${work}/trellis.1.gz" fullpath="usr/share/man/man1/trellis.1.gz"/>
      <tarfileset file="${work}/share/trellis.bash" fullpath="usr/share/bash-completion/completions/trellis"/>
    </tar>
  </target>
</project>
