package dev.jeton.state.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stored keys and issued ids must mean the same in every later release. */
class LayoutTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final GrantId GRANT =
            GrantId.create(new Route(0x155, 0xabc), 0x010203040506L, HEX.parseHex("a1a2a3a4a5a6a7a8a9"));

    @Test
    void grantIdHoldsItsRouteAndTime() {
        assertThat(HEX.formatHex(GRANT.bytes().toByteArray())).isEqualTo("155abc010203040506a1a2a3a4a5a6a7a8a9");
        assertThat(GRANT.route()).isEqualTo(new Route(0x155, 0xabc));
        assertThat(GRANT.createdAtMs()).isEqualTo(0x010203040506L);
        assertThat(GrantId.parse(GRANT.toString())).contains(GRANT);
    }

    @Test
    void regionHintAndPartitionNeverChange() {
        assertThat(Route.hintOf("default")).isEqualTo(212);
        assertThat(new Route(0, 4095).partition(6)).isEqualTo(3);
    }

    @Test
    void keysNeverChange() {
        Grant grant =
                Grant.newBuilder().setRealm("r").setClientId("c").setUser("u").build();

        assertThat(HEX.formatHex(Keys.token(new TokenId(ByteString.copyFrom(new byte[16])))))
                .isEqualTo("74" + "00".repeat(16));
        assertThat(HEX.formatHex(Keys.grant(GRANT))).startsWith("67155abc");
        assertThat(HEX.formatHex(Keys.refreshEnded(GRANT))).startsWith("72155abc");
        assertThat(Keys.cutOffsOver(grant))
                .map(HEX::formatHex)
                .containsExactly("610001720000", "63000172000163", "75000172000175");
        Grant whole = grant.toBuilder().setId(GRANT.bytes()).build();
        String place = "7ffffefdfcfbfaf9155abc010203040506a1a2a3a4a5a6a7a8a9";
        assertThat(Keys.indexesOf(whole))
                .map(HEX::formatHex)
                .containsExactly("62000172000175" + place, "64000172000163" + place);
        assertThat(HEX.formatHex(Keys.history(Event.newBuilder()
                        .setGrant(whole)
                        .setTimeMs(1)
                        .setId(ByteString.copyFromUtf8("i"))
                        .build())))
                .isEqualTo("68155abc010203040506a1a2a3a4a5a6a7a8a97ffffffffffffffe69");
        assertThat(HEX.formatHex(Keys.peers())).isEqualTo("70");
        assertThat(HEX.formatHex(Keys.forgotten())).isEqualTo("77");
        assertThat(HEX.formatHex(Keys.due(0x0102, Keys.clock()))).isEqualTo("7800000000000001026e");
    }

    @Test
    void batchOfLoneTokensNeverChanges() {
        TokenId id = new TokenId(ByteString.copyFrom(HEX.parseHex("a1a2a3a4a5a6a7a8a9b1b2b3b4b5b6b7")));
        Event fact = Event.newBuilder()
                .setVersion(1)
                .setId(ByteString.copyFromUtf8("i"))
                .setTimeMs(GRANT.createdAtMs())
                .setGrant(Grant.newBuilder()
                        .setId(GRANT.bytes())
                        .setRealm("r")
                        .setClientId("c")
                        .setAuthTimeMs(GRANT.createdAtMs() - 1))
                .setIssued(Issued.newBuilder()
                        .addTokens(Token.newBuilder()
                                .setId(id.bytes())
                                .setKind(TokenKind.ACCESS_TOKEN)
                                .setExpiresAtMs(2)
                                .setSealed(ByteString.copyFromUtf8("s"))))
                .build();
        String key = "780000000000000002" + "6b01" + "fca08eb65c1b0140146670ae94abbb5f";
        String value = "0802a2013b" + "0a1208012a061201721a016352060a0410012802" + "1225120169"
                + "1a10a1a2a3a4a5a6a7a8a9b1b2b3b4b5b6b7" + "2209155abc010203040506" + "2802320173";
        MemoryStore store = new MemoryStore();

        Change.Schedule batch =
                (Change.Schedule) LoneBatches.pack(List.of(fact)).get(0);
        store.put(HEX.parseHex(key), HEX.parseHex(value));

        assertThat(List.of(batch.dueKey(), batch.value())).map(HEX::formatHex).containsExactly(key, value);
        assertThat(StoredEntries.read(store, HEX.parseHex("6ca1a2a3a4a5a6a7a8a9b1b2b3b4b5b6b7"))
                        .getLoneToken())
                .isEqualTo(fact);
    }

    @ParameterizedTest
    @ValueSource(strings = {"AA=", "AB", "A A", "A+", "é"})
    void onlyTheCanonicalSpellingDecodes(String text) {
        assertThat(Base64Url.decode(text)).isEmpty();
    }
}
