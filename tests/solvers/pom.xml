<!-- Names the solvers that come from Maven. Nothing is built. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>fzndom</groupId>
  <artifactId>test-solvers</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.choco-solver</groupId>
      <artifactId>choco-parsers</artifactId>
      <version>5.0.0-beta.1</version>
    </dependency>
    <dependency>
      <groupId>org.jacop</groupId>
      <artifactId>jacop</artifactId>
      <version>4.10.0</version>
    </dependency>
  </dependencies>
</project>
