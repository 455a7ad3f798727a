<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>whoosh-phonetic</groupId>
  <artifactId>openrefine-client</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.openrefine</groupId>
      <artifactId>main</artifactId>
      <version>3.8.7</version>
    </dependency>
  </dependencies>
</project>
