<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0">
  <OCD id="trouble" name="trouble">
    <AD id="kind" type="String"/>
  </OCD>
  <Designate factoryPid="trellis.trouble">
    <Object ocdref="trouble"/>
  </Designate>
</metatype:MetaData>
