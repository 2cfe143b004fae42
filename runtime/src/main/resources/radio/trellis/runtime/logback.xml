<configuration>
  <appender name="file" class="ch.qos.logback.core.rolling.RollingFileAppender">
    <file>@LOG@/trellis.log</file>
    <rollingPolicy class="ch.qos.logback.core.rolling.FixedWindowRollingPolicy">
      <fileNamePattern>@LOG@/trellis.%i.log</fileNamePattern>
      <maxIndex>4</maxIndex>
    </rollingPolicy>
    <triggeringPolicy class="ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy">
      <maxFileSize>2MB</maxFileSize>
      <!-- Quirk: Logback times these checks by the date, so they stop when the clock is set back. This overflows, and so means "always". -->
      <checkIncrement>999999999999999 days</checkIncrement>
    </triggeringPolicy>
    <encoder>
      <charset>UTF-8</charset>
      <!-- Quirk: Declarative Services logs thousands of DEBUG lines under the plugins' own names, so they are cut out here.
           Its ds.log.extension would rename them, but keeps a little memory for every update. -->
      <pattern>%replace(%d{yyyy-MM-dd HH:mm:ss.SSS} %-5level %logger{0}: %msg%n){'(?s)^[^ ]+ [^ ]+ DEBUG [^ ]+: bundle .*', ''}%ex</pattern>
    </encoder>
  </appender>
  <logger name="radio.trellis" level="@LEVEL@"/>
  <logger name="org.apache" level="WARN"/>
  <logger name="org.apache.felix.framework" level="INFO"/>
  <logger name="org.ops4j" level="WARN"/>
  <logger name="Events" level="WARN"/>
  <root level="INFO">
    <appender-ref ref="file"/>
  </root>
</configuration>
