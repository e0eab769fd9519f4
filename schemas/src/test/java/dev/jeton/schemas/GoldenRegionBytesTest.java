package dev.jeton.schemas;

import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Heartbeat;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.ExportHeader;
import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Peers;
import dev.jeton.schemas.internal.RegionCall;
import dev.jeton.schemas.internal.RegionReply;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.Suspicion;
import dev.jeton.schemas.internal.Use;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.schemas.internal.WrappedKey;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** As {@link GoldenBytesTest}, for what regions share and operators keep. */
class GoldenRegionBytesTest {
    private static final ByteString ID = ByteString.copyFromUtf8("id");
    private static final Event FACT = Event.newBuilder().setVersion(1).build();

    static Stream<Arguments> messages() {
        return Stream.of(
                arguments(
                        "3006820100",
                        Event.newBuilder().setCause(Cause.CONFIGURATION).setHeartbeat(Heartbeat.getDefaultInstance())),
                arguments(
                        "9a01080a02696412020801",
                        LogRecord.newBuilder()
                                .setRestore(Entry.newBuilder()
                                        .setKey(ID)
                                        .setValue(Stored.newBuilder().setVersion(1)))),
                arguments("8201020801", Stored.newBuilder().setHistory(FACT)),
                arguments(
                        "8a01080a060a0265751007",
                        Stored.newBuilder()
                                .setPeers(Peers.newBuilder()
                                        .addPeers(Peer.newBuilder()
                                                .setRegion("eu")
                                                .setAsOfMs(7)))),
                arguments(
                        "9201040a026964",
                        Stored.newBuilder().setReuseCheck(Suspicion.newBuilder().setTokenId(ID))),
                arguments("220265752807", Use.newBuilder().setRegion("eu").setGraceMs(7)),
                arguments("2a020801", GrantEntry.newBuilder().setOrigin(FACT)),
                arguments("280732020801", Denial.newBuilder().setSlot(7).setFact(FACT)),
                arguments(
                        "220f0a01721201631a01752201642a0176",
                        KeyMaterial.newBuilder()
                                .setRoster(Roster.newBuilder()
                                        .setRealm("r")
                                        .addClients("c")
                                        .addUsers("u")
                                        .addDepartingClients("d")
                                        .addDepartingUsers("v"))),
                arguments(
                        "080112016d1a02657520072a020801",
                        ExportHeader.newBuilder()
                                .setVersion(1)
                                .setMasterKeyId("m")
                                .setRegion("eu")
                                .setTimeMs(7)
                                .addKeys(WrappedKey.newBuilder().setVersion(1))),
                arguments(
                        "720e0a02696412026575180752023801",
                        Sealed.newBuilder()
                                .setRegionCall(RegionCall.newBuilder()
                                        .setNonce(ID)
                                        .setRegion("eu")
                                        .setSlot(7)
                                        .setLookup(Lookup.newBuilder().setWithPeers(true)))),
                arguments(
                        "7a0c0a026964120208011a020801",
                        Sealed.newBuilder()
                                .setRegionReply(RegionReply.newBuilder()
                                        .setNonce(ID)
                                        .setFinding(Finding.newBuilder().setStatus(Status.OK))
                                        .setVerdict(Verdict.newBuilder().setStatus(Status.OK)))));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("messages")
    void storedBytesKeepTheirMeaning(String hex, Message.Builder message) throws Exception {
        new GoldenBytesTest().storedBytesKeepTheirMeaning(hex, message.build());
    }
}
