package dev.jeton.gateway.authentication.secret;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.gateway.realm.User;
import dev.jeton.http.Refusal;
import dev.jeton.state.query.UnavailableException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CredentialCheckerTest {
    private static final String GENERATED = Randomness.secret();
    private static final Principal CLIENT = Principal.client("alpha", "app");
    private static final Caller OWNER = at(1);
    private static final Caller STRANGER = at(2);

    private Instant now = Instant.EPOCH;
    private final CredentialChecker checker =
            new CredentialChecker(((InstantSource) () -> now).withZone(ZoneOffset.UTC));
    private final Realm realm = Fixtures.realm(
            new User("carol@example.com", cheapHash("right"), Map.of()),
            new User("zo\u00eb", cheapHash("p\u00e4ss word"), Map.of()),
            new User("mac", cheapHash("pa\u0308ss"), Map.of()),
            new User("Bob", cheapHash("upper"), Map.of()),
            new User("bob", cheapHash("lower"), Map.of()));

    @AfterEach
    void close() {
        checker.close();
    }

    @ParameterizedTest
    @CsvSource({
        "Carol@Example.COM, right, carol@example.com",
        "\u00a0carol@example.com, right, carol@example.com",
        "\uff43arol\uff20example.com, right, carol@example.com",
        "ZOE\u0308, pa\u0308ss\u00a0word, zo\u00eb",
        "mac, p\u00e4ss, mac",
        "Bob, upper, Bob",
        "bob, lower, bob"
    })
    void nameAndPasswordCountAsTheyWereMeant(String name, String password, String user) {
        assertThat(checker.checkUser(realm, name, password, OWNER).join().name())
                .isEqualTo(user);
    }

    @Test
    void nameThatCouldBeEitherOfTwoUsersIsNeither() {
        assertThat(signIn("BOB", "lower", OWNER)).isEqualTo("unknown_user");
        assertThat(signIn("Bob", "lower", OWNER)).isEqualTo("wrong_password");
        assertThat(signIn("carol@example.com", "RIGHT", OWNER)).isEqualTo("wrong_password");
    }

    @Test
    void strangerWhoGuessesForAnHourKeepsOnlyItselfWaiting() {
        for (int second = 0; second < 3_600; second += 10) {
            now = now.plusSeconds(10);
            signIn(second % 20 == 0 ? "carol@example.com" : "CAROL@example.com", "guess", STRANGER);
        }

        assertThat(signIn("carol@example.com", "right", STRANGER)).isEqualTo("throttled");
        assertThat(signIn("carol@example.com", "right", OWNER)).isEqualTo("ok");
    }

    @Test
    void guessingFromManyAddressesIsSlowedAndSparesWhatTheUserHasUsedBefore() {
        signIn("carol@example.com", "right", OWNER);

        assertThat(IntStream.range(10, 60).mapToObj(i -> signIn("carol@example.com", "guess", at(i))))
                .filteredOn("wrong_password"::equals)
                .hasSize(20);
        assertThat(signIn("carol@example.com", "right", OWNER)).isEqualTo("ok");
        assertThat(signIn("carol@example.com", "right", new Caller(at(3).address(), Optional.of("laptop"))))
                .isEqualTo("ok");
        assertThat(signIn("carol@example.com", "right", at(4))).isEqualTo("throttled");
    }

    @Test
    void burstOfGuessesIsThrottledToo() {
        List<CompletableFuture<?>> guesses = IntStream.range(0, 40)
                .<CompletableFuture<?>>mapToObj(i -> checker.checkUser(realm, "bob", "guess" + i, STRANGER))
                .toList();

        assertThat(guesses.stream()
                        .map(guess -> outcome(() -> guess))
                        .filter("wrong_password"::equals)
                        .count())
                .isBetween(5L, 8L);
    }

    @Test
    void oneAddressCanTryOnlySoManyNames() {
        List<Credential> secrets = List.of(FastHash.of("short"));

        assertThat(IntStream.range(0, 120)
                        .mapToObj(i -> outcome(() -> checker.checkSecret(
                                Principal.client("alpha", "c" + i), secrets, List.of("guess"), () -> STRANGER))))
                .filteredOn("throttled"::equals)
                .hasSize(20);
    }

    static Stream<Credential> shortSecrets() {
        return Stream.of(
                FastHash.of("short"),
                cheapHash("short"),
                Credential.parse(FastHash.of("short").encoded()));
    }

    @ParameterizedTest
    @MethodSource("shortSecrets")
    void shortSecretIsThrottledByAddressAlsoBetweenRightUses(Credential secret) {
        for (int i = 0; i < 5; i++) {
            assertThat(authenticate(secret, "short", STRANGER)).isEqualTo("ok");
            assertThat(authenticate(secret, i + GENERATED, STRANGER)).isEqualTo("wrong");
        }

        assertThat(Stream.of("guess", "short").map(text -> authenticate(secret, text, STRANGER)))
                .containsOnly("throttled");
        assertThat(authenticate(secret, "short", OWNER)).isEqualTo("ok");
    }

    @ParameterizedTest
    @MethodSource("shortSecrets")
    void shortSecretIsThrottledBeforeItsFirstUseToo(Credential secret) {
        IntStream.range(0, 5).forEach(i -> authenticate(secret, "guess" + i, STRANGER));

        assertThat(authenticate(secret, "short", STRANGER)).isEqualTo("throttled");
    }

    static Stream<Credential> generatedSecrets() {
        return Stream.of(
                FastHash.of(GENERATED),
                cheapHash(GENERATED),
                Credential.parse(FastHash.of(GENERATED).encoded()));
    }

    @ParameterizedTest
    @MethodSource("generatedSecrets")
    void generatedSecretNeverWaitsNotEvenBesideAGuesser(Credential secret) {
        IntStream.range(0, 30).forEach(i -> authenticate(secret, "guess", OWNER));

        assertThat(authenticate(secret, GENERATED, OWNER)).isEqualTo("ok");
        assertThat(authenticate(secret, "guess", OWNER)).isEqualTo("wrong");
    }

    private String signIn(String name, String password, Caller caller) {
        return outcome(() -> checker.checkUser(realm, name, password, caller));
    }

    private String authenticate(Credential secret, String presented, Caller caller) {
        return outcome(() -> checker.checkSecret(CLIENT, List.of(secret), List.of(presented), () -> caller));
    }

    private static String outcome(Supplier<CompletableFuture<?>> check) {
        try {
            return Boolean.FALSE.equals(check.get().join()) ? "wrong" : "ok";
        } catch (RuntimeException e) {
            return ((Refusal) UnavailableException.unwrap(e)).reason();
        }
    }

    private static Caller at(int host) {
        return Caller.at(Subnet.addressOf("192.0.2." + host).orElseThrow());
    }

    private static Credential cheapHash(String password) {
        Argon2BytesGenerator generator = new Argon2BytesGenerator();
        generator.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withMemoryAsKB(8)
                .withIterations(1)
                .withSalt("saltsalt".getBytes(UTF_8))
                .build());
        byte[] hash = new byte[32];
        generator.generateBytes(password.getBytes(UTF_8), hash);
        return Credential.parse("$argon2id$v=19$m=8,t=1,p=1$c2FsdHNhbHQ$"
                + Base64.getEncoder().withoutPadding().encodeToString(hash));
    }
}
