FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -pl launcher -am package

FROM eclipse-temurin:25-jre
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --create-home --home-dir /var/lib/jeton jeton
COPY --from=build /source/launcher/target/dist/jeton /opt/jeton
RUN /opt/jeton/bin/jeton share-classes
USER 10001
ENV JETON_DATA_DIR=/var/lib/jeton JETON_HOST=0.0.0.0
VOLUME /var/lib/jeton
EXPOSE 8080
HEALTHCHECK --interval=5s --timeout=3s --start-period=90s \
    CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["/opt/jeton/bin/jeton"]
CMD ["serve"]
