<scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="trellis.trouble" configuration-policy="require"
    activate="start" deactivate="stop">
  <implementation class="radio.trellis.suite.runtime.Trouble"/>
</scr:component>
