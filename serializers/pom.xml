<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.fadewire</groupId>
    <artifactId>fadewire</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>fadewire-serializers</artifactId>
  <description>Bytes to headers and back: radiotap, 802.11, LLC/SNAP, Ethernet, pcap and pcapng</description>

  <dependencies>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
