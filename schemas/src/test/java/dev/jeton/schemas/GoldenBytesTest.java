package dev.jeton.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.GrantRevoked;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.events.Redeemed;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.events.TokenRevoked;
import dev.jeton.schemas.events.UseWithdrawn;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.Deployment;
import dev.jeton.schemas.internal.DeviceRequest;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.KeyPurpose;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Mark;
import dev.jeton.schemas.internal.Ownership;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Redeem;
import dev.jeton.schemas.internal.RevokeGrant;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.StoredKey;
import dev.jeton.schemas.internal.Tick;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.schemas.internal.Use;
import dev.jeton.schemas.internal.Withdrawal;
import dev.jeton.schemas.internal.WrappedKey;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bytes that a release has stored must mean the same in every later one. Never change a value here: add one. */
class GoldenBytesTest {
    private static final ByteString ID = ByteString.copyFromUtf8("id");
    private static final Grant GRANT = Grant.newBuilder()
            .setId(ID)
            .setRealm("r")
            .setClientId("c")
            .setUser("u")
            .setAuthTimeMs(1)
            .build();
    private static final Token TOKEN = Token.newBuilder()
            .setId(ID)
            .setKind(TokenKind.REFRESH_TOKEN)
            .setStorage(Storage.CLIENT_SIDE)
            .setIssuedAtMs(2)
            .setExpiresAtMs(3)
            .addScopes("s")
            .addAudiences("a")
            .setGrantType("g")
            .setGeneration(4)
            .build();
    private static final Token BARE = Token.newBuilder()
            .setId(ID)
            .setKind(TokenKind.ACCESS_TOKEN)
            .setStorage(Storage.SERVER_SIDE)
            .build();
    private static final Reach REACH =
            Reach.newBuilder().setLastExpiryMs(5).setEndless(true).build();

    static Stream<Arguments> events() {
        return Stream.of(
                golden(
                        "0801120269641806220265752a0f0a0269641201721a0163220175280130043a017852190a170a02"
                                + "696410021802200228033201733a01614201674804",
                        event().setId(ID)
                                .setTimeMs(6)
                                .setRegion("eu")
                                .setGrant(GRANT)
                                .setCause(Cause.ADMINISTRATOR)
                                .setActor("x")
                                .setIssued(Issued.newBuilder().addTokens(TOKEN))),
                golden(
                        "080130015a1a0a080a02696410011801120269641a080a026964100118012007",
                        event().setCause(Cause.CLIENT_REQUEST)
                                .setRedeemed(Redeemed.newBuilder()
                                        .setSpent(BARE)
                                        .setUseId(ID)
                                        .addTokens(BARE)
                                        .setGraceMs(7))),
                golden(
                        "08013003620e0a080a0269641001180112026964",
                        event().setCause(Cause.UNDELIVERED)
                                .setUseWithdrawn(
                                        UseWithdrawn.newBuilder().setSpent(BARE).setUseId(ID))),
                golden(
                        "08016a0c0a080a026964100118011008",
                        event().setTokenRevoked(
                                        TokenRevoked.newBuilder().setToken(BARE).setRefreshEndedUntilMs(8))),
                golden(
                        "0801300272020809",
                        event().setCause(Cause.REUSE)
                                .setGrantRevoked(GrantRevoked.newBuilder().setKeepUntilMs(9))),
                golden(
                        "08017a080a0172120175200a",
                        event().setCutOff(CutOff.newBuilder()
                                .setRealm("r")
                                .setUser("u")
                                .setUntilMs(10))));
    }

    static Stream<Arguments> logRecords() {
        return Stream.of(
                golden(
                        "0801120269641806220265752a0f0a0269641201721a0163220175280130023a01785a0a0a080a02"
                                + "696410011801",
                        command()
                                .setRequestId(ID)
                                .setTimeMs(6)
                                .setRegion("eu")
                                .setGrant(GRANT)
                                .setCause(Cause.REUSE)
                                .setActor("x")
                                .setIssue(Issued.newBuilder().addTokens(BARE))),
                golden(
                        "0801521409010000000000000011feffffffffffffff1801",
                        command()
                                .setTick(Tick.newBuilder()
                                        .setOwner(1)
                                        .setSentNanos(-2)
                                        .setResigned(true))),
                golden(
                        "080162170a0269641201631a080a0269641001180120072a026964",
                        command()
                                .setRedeem(Redeem.newBuilder()
                                        .setPresented(ID)
                                        .setClientId("c")
                                        .addTokens(BARE)
                                        .setGraceMs(7)
                                        .addSettledUses(ID))),
                golden(
                        "08016a0412026964",
                        command().setWithdraw(UseWithdrawn.newBuilder().setUseId(ID))),
                golden("080172080a02696410011801", command().setRevokeToken(BARE)),
                golden("08017a00", command().setRevokeGrant(RevokeGrant.getDefaultInstance())),
                golden(
                        "08018201031a0163",
                        command().setCutOff(CutOff.newBuilder().setClientId("c"))),
                golden(
                        "080192010a0a02696410011a026964",
                        command()
                                .setMark(Mark.newBuilder()
                                        .setId(ID)
                                        .setKeepUntilMs(1)
                                        .setHolder(ID))),
                golden("08018a01020801", command().setMirrored(event())));
    }

    static Stream<Arguments> storedValues() {
        return Stream.of(
                golden(
                        "0801100b52250a0f0a0269641201721a0163220175280112080a026964100118011a080a02696410" + "0c1801",
                        stored().setKeepUntilMs(11)
                                .setToken(TokenEntry.newBuilder()
                                        .setGrant(GRANT)
                                        .setToken(BARE)
                                        .addUses(Use.newBuilder()
                                                .setId(ID)
                                                .setTimeMs(12)
                                                .setWithdrawn(true)))),
                golden(
                        "08015a1d0a0f0a0269641201721a016322017528011204080510011a026964200d",
                        stored().setGrant(GrantEntry.newBuilder()
                                .setGrant(GRANT)
                                .setMaxExpiry(REACH)
                                .setNewestRefreshToken(ID)
                                .setGeneration(13))),
                golden("0801620408051001", stored().setRealmMaxExpiry(REACH)),
                golden(
                        "08016a070a017212026964",
                        stored().setDenial(Denial.newBuilder().setRealm("r").setTokenId(ID))),
                golden(
                        "08016a041a026964",
                        stored().setDenial(Denial.newBuilder().setGrantId(ID))),
                golden(
                        "08016a042202200e",
                        stored().setDenial(Denial.newBuilder()
                                .setCutOff(CutOff.newBuilder().setUntilMs(14)))),
                golden("0801700f", stored().setClockMs(15)));
    }

    static Stream<Arguments> signIn() {
        AuthorizationRequest asked = AuthorizationRequest.newBuilder()
                .setClientId("c")
                .setRedirectUri("r")
                .setRedirectUriGiven(true)
                .setState("s")
                .setFormPost(true)
                .addScopes("o")
                .addResources("e")
                .setCodeChallenge("h")
                .setNonce("n")
                .setDpopKey("k")
                .addPrompts("p")
                .setMaxAgeSeconds(0)
                .setLoginHint("l")
                .setExpectedUser("u")
                .setPushedId("i")
                .build();
        return Stream.of(
                golden("2001", Flow.newBuilder().setExpiresAtMs(1)),
                golden("320269643a026964", Grant.newBuilder().setLoginId(ID).setSealedProfile(ID)),
                golden(
                        "100852016b5a016162026964",
                        Token.newBuilder()
                                .setKind(TokenKind.DEVICE_DENIAL)
                                .setDpopKey("k")
                                .addActors("a")
                                .setSealed(ID)),
                golden("08017a026964", stored().setMarkHolder(ID)),
                golden(
                        "080110025a2a0a01631201721801220173280132016f3a01654201684a016e52016b5a017060006a"
                                + "016c7201757a0169",
                        Sealed.newBuilder().setVersion(1).setExpiresAtMs(2).setAuthorization(asked)),
                golden(
                        "520d0a016212016e1a0269645a0164",
                        Sealed.newBuilder()
                                .setFlow(Flow.newBuilder()
                                        .setBrowser("b")
                                        .setNonce("n")
                                        .setAnsweringLogin(ID)
                                        .setDeviceUserCode("d"))),
                golden(
                        "620e0a01631201731a01722201612803",
                        Sealed.newBuilder()
                                .setDevice(DeviceRequest.newBuilder()
                                        .setClientId("c")
                                        .addScopes("s")
                                        .addResources("r")
                                        .setAnswer("a")
                                        .setExpiresAtMs(3))),
                golden("6a027b7d", Sealed.newBuilder().setProfile("{}")));
    }

    static Stream<Arguments> keysAndOwners() {
        return Stream.of(
                golden(
                        "3801400248035004",
                        StoredKey.newBuilder()
                                .setActiveFromMs(1)
                                .setSupersededAtMs(2)
                                .setTokenLifetimeMs(3)
                                .setLeadTimeMs(4)),
                golden(
                        "1a060a017212016b",
                        KeyMaterial.newBuilder()
                                .setWithdrawal(
                                        Withdrawal.newBuilder().setRealm("r").setKid("k"))),
                golden("2001", Deployment.newBuilder().setRewrapped(true)),
                golden(
                        "080112016d1a02696422026964",
                        WrappedKey.newBuilder()
                                .setVersion(1)
                                .setMasterKeyId("m")
                                .setNonce(ID)
                                .setCiphertext(ID)),
                golden(
                        "0a0a0a02657510041a026964",
                        KeyMaterial.newBuilder()
                                .setDeployment(Deployment.newBuilder()
                                        .setRegion("eu")
                                        .setPartitions(4)
                                        .setTokenKey(ID))),
                golden(
                        "12110a017210031802220265752a027b7d3010",
                        KeyMaterial.newBuilder()
                                .setKey(StoredKey.newBuilder()
                                        .setRealm("r")
                                        .setPurpose(KeyPurpose.ENCRYPTION)
                                        .setGeneration(2)
                                        .setRegion("eu")
                                        .setJwk("{}")
                                        .setCreatedAtMs(16))),
                golden(
                        "08011201681811",
                        Ownership.newBuilder().setVersion(1).setHost("h").setPort(17)));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource({"events", "logRecords", "storedValues", "signIn", "keysAndOwners"})
    void storedBytesKeepTheirMeaning(String hex, Message message) throws Exception {
        assertThat(HexFormat.of().formatHex(message.toByteArray())).isEqualTo(hex);
        assertThat(message.getParserForType().parseFrom(HexFormat.of().parseHex(hex)))
                .isEqualTo(message);
    }

    @Test
    void newerFormatIsToldFromDamage() {
        byte[] newer = command().setVersion(Format.VERSION + 1).build().toByteArray();

        assertThatThrownBy(() -> Format.parse(LogRecord.parser(), newer))
                .isInstanceOf(NewerFormatException.class)
                .hasMessageContaining("upgrade Jeton");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "68656c6c6f", "0801ff", "0863ff", "1001"})
    void damagedOrUnversionedBytesAreUnreadable(String hex) {
        assertThatThrownBy(() -> Format.parse(LogRecord.parser(), HexFormat.of().parseHex(hex)))
                .isInstanceOf(InvalidProtocolBufferException.class);
    }

    private static Arguments golden(String hex, Message.Builder message) {
        return arguments(hex, message.build());
    }

    private static Event.Builder event() {
        return Event.newBuilder().setVersion(1);
    }

    private static LogRecord.Builder command() {
        return LogRecord.newBuilder().setVersion(1);
    }

    private static Stored.Builder stored() {
        return Stored.newBuilder().setVersion(1);
    }
}
