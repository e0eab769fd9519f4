package dev.jeton.launcher.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.gateway.config.Configuration;
import dev.jeton.gateway.keys.KeyAdmin;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.KeyPurpose;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Presence;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.SweepTime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each check on what it should find. {@code DoctorTest} runs the command against real deployments. */
class ChecksTest {
    private static final long NOW_MS = 1_800_000_000_000L;
    private static final Presence GATEWAY =
            Presence.newBuilder().setNode("g:1").putRosters("alpha", 1).build();

    private final Findings findings = new Findings();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://a.example | removalGracePeriod: 1h | grantTypes: [client_credentials] | OK.*no weak setting
            http://localhost  | removalGracePeriod: 1h | refreshTokenLifetime: never | OK.*no weak setting
            http://a.example  | removalGracePeriod: 1h | name: App | WARNING.*plain HTTP
                              | removalGracePeriod: 1h | name: App | WARNING.*no publicUrl
            https://a.example | removalGracePeriod: 0s | name: App | WARNING.*alpha revokes a mistyped
            https://a.example | removalGracePeriod: 1h, keyRotation: never | name: App | WARNING.*never rotates
            https://a.example | removalGracePeriod: 1h | grantTypes: [password] | WARNING.*lets app see users' passwords
            https://a.example | removalGracePeriod: 1h | grantTypes: [refresh_token], refreshTokenLifetime: never | WARNING.*never expire
            https://a.example | removalGracePeriod: 1h, tokenStorage: client-side | grantTypes: [client_credentials], accessTokenLifetime: 25h | WARNING.*JWTs for over a day
            https://a.example | removalGracePeriod: 1h | previousSecret: short | WARNING.*easy to guess
            """)
    void settings(String url, String realm, String client, String expected, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("jeton.yaml"),
                (url == null ? "" : "publicUrl: " + url + "\n") + "realms: {alpha: {" + realm
                        + ", clients: {app: {secret: a-secret-that-is-long-enough, " + client + "}}}}");

        WeakSettings.check(Configuration.read(file, WeakSettings.NO_PUBLIC_URL), findings);

        assertFound(expected);
    }

    @Test
    void oldSigningKeyAndRealmWithoutKeys() {
        Instant now = Instant.ofEpochMilli(NOW_MS);
        Instant longAgo = now.minus(Duration.ofDays(401));
        List<KeyAdmin.Listing> keys = List.of(
                new KeyAdmin.Listing("alpha", KeyPurpose.ACCESS_SIGNING, "HS256", "old", "active", longAgo, "eu"),
                new KeyAdmin.Listing("alpha", KeyPurpose.ID_SIGNING, "RS256", "new", "active", now, "eu"),
                new KeyAdmin.Listing("alpha", KeyPurpose.ID_SIGNING, "RS256", "replaced", "retiring", longAgo, "eu"),
                new KeyAdmin.Listing("removed", KeyPurpose.ID_SIGNING, "RS256", "unused", "active", longAgo, "eu"));

        KeyCheck.check(keys, Optional.of(Set.of("alpha", "beta")), now, findings);

        assertFound("WARNING.*beta has no keys", "WARNING.*key old .* 401 days");
    }

    @Test
    void healthyClusterIsOk() {
        NodeChecks checks = checks(
                List.of(GATEWAY),
                report("p:1").addPeers(peer(1_000)),
                report("p:2").addPeers(peer(29_000)));
        Findings clocks = new Findings();
        Findings lag = new Findings();

        checks.checkNodes(false, findings);
        checks.checkClocks(NOW_MS + 2_000, clocks);
        checks.checkLag(Set.of("us"), Map.of(), lag);

        assertThat(List.of(findings, clocks, lag))
                .flatExtracting(Findings::all)
                .extracting(Findings.Finding::level)
                .hasSize(3)
                .containsOnly(Findings.Level.OK);
    }

    @Test
    void loneProcessorDifferentFilesAndUnfinishedUpgrade() {
        checks(
                        List.of(
                                GATEWAY,
                                GATEWAY.toBuilder().putRosters("alpha", 2).build()),
                        report("p:1").setStoreFormat(1))
                .checkNodes(false, findings);

        assertFound("WARNING.*One processor", "WARNING.*different clients or users", "WARNING.*finish-upgrade");
    }

    @Test
    void eachWrongClockIsNamed() {
        checks(
                        List.of(GATEWAY.toBuilder().setClockSkewMs(300).build(), GATEWAY),
                        report("p:1").setClockSkewMs(-2_000),
                        report("p:2").setClockSkewMs(200))
                .checkClocks(NOW_MS + 60_000, findings);

        assertFound(
                "PROBLEM.*g:1 is 0.3 s ahead", "PROBLEM.*p:1 is 2.0 s behind", "WARNING.*this machine is 60.0 s ahead");
    }

    @Test
    void regionsThatAreIgnoredSilentOrBehind() {
        Report.Builder held = report("p:2")
                .addPeers(peer(45_000))
                .setSweep(SweepTime.newBuilder().setCurrentMs(NOW_MS - 61_000));

        checks(List.of(GATEWAY), report("p:1").addPeers(peer(0)), held)
                .checkLag(Set.of("us", "asia", "odd"), Map.of("odd", "why"), findings);

        assertFound(
                "PROBLEM.*odd is ignored: why",
                "WARNING.*Expired tokens",
                "PROBLEM.*asia have never arrived",
                "PROBLEM.*us are 45 s behind");
    }

    private static NodeChecks checks(List<Presence> gateways, Report.Builder... reports) {
        return new NodeChecks(new Census(
                Stream.of(reports).map(report -> Optional.of(report.build())).toList(), gateways));
    }

    private static Report.Builder report(String node) {
        return Report.newBuilder().setNode(node).setBrokerTimeMs(NOW_MS).setStoreFormat(Format.STORE_VERSION);
    }

    private static Peer peer(long lagMs) {
        return Peer.newBuilder().setRegion("us").setAsOfMs(NOW_MS - lagMs).build();
    }

    private void assertFound(String... patterns) {
        assertThat(findings.all())
                .zipSatisfy(
                        List.of(patterns),
                        (finding, pattern) -> assertThat(finding.toString()).containsPattern(pattern));
    }
}
