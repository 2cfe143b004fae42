<?xml version="1.0" encoding="UTF-8"?>
<!-- A small node's Metatype, in the form that bnd writes. -->
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0">
  <OCD id="node" name="node" description="Who this node is.">
    <AD id="call" type="String" name="own callsign" description="The node's callsign."/>
    <AD id="alias" type="String" name="callsign" default=""/>
    <AD id="sysopPassword" type="Password" name="Sysop password" min="6" default=""/>
  </OCD>
  <Designate pid="trellis.node"><Object ocdref="node"/></Designate>

  <OCD id="port" name="port" description="A radio channel.">
    <AD id="sectionName" type="String" name="Section name"/>
    <AD id="sectionNumber" type="Integer" name="Section number"/>
    <AD id="driver" type="String" name="Driver"/>
    <AD id="description" type="String" name="Description" default=""/>
    <AD id="bitrate" type="Integer" name="Bitrate" min="0" max="100000000" default="-1"/>
    <AD id="txdelay" type="Long" name="duration" min="0" max="2550" default="300"/>
    <AD id="fullDuplex" type="Boolean" name="Full duplex" default="false"/>
  </OCD>
  <Designate factoryPid="trellis.port"><Object ocdref="port"/></Designate>

  <OCD id="tcp" name="kiss-tcp">
    <AD id="sectionName" type="String" name="Section name"/>
    <AD id="address" type="String" name="host:port"/>
  </OCD>
  <Designate factoryPid="trellis.port.kiss-tcp"><Object ocdref="tcp"/></Designate>

  <OCD id="serial" name="kiss-serial">
    <AD id="sectionName" type="String" name="Section name"/>
    <AD id="device" type="String" name="Device"/>
  </OCD>
  <Designate factoryPid="trellis.port.kiss-serial"><Object ocdref="serial"/></Designate>

  <OCD id="aprs" name="aprs">
    <AD id="ports" type="String" cardinality="2147483647" name="port"/>
    <AD id="role" type="String" name="Role" default="WIDE">
      <Option label="wide" value="WIDE"/>
      <Option label="fill in" value="FILL_IN"/>
    </AD>
    <AD id="maxHops" type="Integer" name="Max hops" min="1" max="7" default="2"/>
    <AD id="aliases" type="String" cardinality="-2" name="callsign" default="RELAY"/>
    <AD id="latitude" type="Double" name="Latitude" min="-90" max="90" required="false"/>
  </OCD>
  <Designate pid="trellis.aprs"><Object ocdref="aprs"/></Designate>

  <OCD id="ax25" name="ax25">
    <AD id="v20Peers" type="String" cardinality="2147483647" name="callsign" default=""/>
  </OCD>
  <Designate pid="trellis.ax25"><Object ocdref="ax25"/></Designate>

  <OCD id="ax25-port" name="ax25">
    <AD id="sectionName" type="String" name="port"/>
    <AD id="window" type="Integer" name="Window" default="63"/>
  </OCD>
  <Designate factoryPid="trellis.ax25.named"><Object ocdref="ax25-port"/></Designate>

  <OCD id="user" name="user">
    <AD id="sectionName" type="String" name="callsign"/>
    <AD id="password" type="Password" name="Password"/>
  </OCD>
  <Designate factoryPid="trellis.user"><Object ocdref="user"/></Designate>
</metatype:MetaData>
