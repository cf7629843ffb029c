# From the project's root: docker build -f deploy/Dockerfile -t beamwright:0.2.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode --quiet --projects cli --also-make -DskipTests -Darchive.skip package \
    && mv cli/target/beamwright-*/ /opt/beamwright

FROM eclipse-temurin:21-jre
COPY --from=build /opt/beamwright /opt/beamwright
RUN groupadd --gid 10001 beamwright \
    && useradd --uid 10001 --gid 10001 --no-create-home beamwright \
    && install -d -o beamwright -g beamwright /data \
    && /opt/beamwright/bin/cache-classes
ENV JAVA_OPTS=-XX:MaxRAMPercentage=75
USER 10001:10001
WORKDIR /data
# The launcher replaces itself with Java, so SIGTERM reaches the worker and drains it.
ENTRYPOINT ["/opt/beamwright/bin/beamwright"]
CMD ["--help"]
