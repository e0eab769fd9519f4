package dev.jeton.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.Message;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.ClientChanged;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.ChangeStamp;
import dev.jeton.schemas.internal.ClientChange;
import dev.jeton.schemas.internal.ClientClaim;
import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.ClientSecrets;
import dev.jeton.schemas.internal.ClientSettings;
import dev.jeton.schemas.internal.ClientStatus;
import dev.jeton.schemas.internal.ExportHeader;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.PreviousSecret;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** As {@link GoldenBytesTest}, for the registry of clients. */
class GoldenClientBytesTest {
    static Stream<Arguments> messages() {
        ChangeStamp.Builder stamp = ChangeStamp.newBuilder().setCounter(1);
        ClientChanged.Builder changed =
                ClientChanged.newBuilder().setRealm("r").setClientId("c").addKinds(ClientChanged.Kind.DELETED);
        return Stream.of(
                arguments(
                        "08011007190200000000000000", stamp.clone().setTimeMs(7).setNonce(2)),
                arguments(
                        "0801110200000000000000" + "1a0172220163" + "2a020801" + "30013801" + "42004a005200" + "5807"
                                + "6200",
                        ClientRecord.newBuilder()
                                .setVersion(1)
                                .setId(2)
                                .setRealm("r")
                                .setClientId("c")
                                .setCreated(stamp)
                                .setDeleted(true)
                                .setOrigin(ClientOrigin.OPEN_REGISTRATION)
                                .setSettings(ClientSettings.getDefaultInstance())
                                .setSecrets(ClientSecrets.getDefaultInstance())
                                .setStatus(ClientStatus.getDefaultInstance())
                                .setUsedAtMs(7)
                                .setLastChange(ClientChange.getDefaultInstance())),
                arguments(
                        "0a020801" + "12016a" + "1801" + "22016e" + "2a016f" + "30073808",
                        ClientSettings.newBuilder()
                                .setStamp(stamp)
                                .setJson("j")
                                .setIsPublic(true)
                                .setName("n")
                                .addAllowedOrigins("o")
                                .setAccessLifetimeMs(7)
                                .setRefreshLifetimeMs(8)),
                arguments(
                        "0a020801" + "120168" + "1a050a01701007" + "2008" + "2a0174",
                        ClientSecrets.newBuilder()
                                .setStamp(stamp)
                                .setHash("h")
                                .addPrevious(
                                        PreviousSecret.newBuilder().setHash("p").setValidUntilMs(7))
                                .setPreviousUsedAtMs(8)
                                .setRegistrationTokenHash("t")),
                arguments(
                        "0a0208011001",
                        ClientStatus.newBuilder().setStamp(stamp).setDisabled(true)),
                arguments(
                        "0a020801" + "120101" + "1807" + "220161",
                        ClientChange.newBuilder()
                                .setStamp(stamp)
                                .addKinds(ClientChanged.Kind.CREATED)
                                .setCause(Cause.UNUSED)
                                .setActor("a")),
                arguments("08011001", ClientClaim.newBuilder().setVersion(1).setCopied(true)),
                arguments(
                        "8a0109" + "0a0172120163" + "1a0106", Event.newBuilder().setClientChanged(changed)),
                arguments(
                        "a20109" + "0a0172120163" + "1a0106",
                        LogRecord.newBuilder().setClientChanged(changed)),
                arguments("3200", ExportHeader.newBuilder().addClients(ClientRecord.getDefaultInstance())));
    }

    @ParameterizedTest
    @MethodSource("messages")
    void storedBytesKeepTheirMeaning(String hex, Message.Builder message) {
        assertThat(HexFormat.of().formatHex(message.build().toByteArray())).isEqualTo(hex);
    }
}
