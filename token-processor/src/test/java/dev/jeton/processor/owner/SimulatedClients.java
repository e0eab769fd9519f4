package dev.jeton.processor.owner;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Redeem;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.store.Retention;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The gateways and clients of a {@link Simulation}, and what they are entitled to expect. */
final class SimulatedClients {
    private static final List<Long> LIFETIMES_MS = List.of(30_000L, 1_800_000L, 172_800_000L);

    /** A token, and what has been asked and answered about it. */
    private static final class Held {
        Grant grant;
        Token token;
        int issuedAtOffset = -1;
        boolean touched;
        long revokedAtMs = Long.MAX_VALUE;
        ByteString spentBy;
    }

    private final Simulation world;
    private final boolean losesNothing;
    private final List<Held> tokens = new ArrayList<>();
    private final Map<ByteString, Held> byCommand = new HashMap<>();
    private String violation;

    SimulatedClients(Simulation world, boolean losesNothing) {
        this.world = world;
        this.losesNothing = losesNothing;
    }

    Optional<String> violation() {
        return Optional.ofNullable(violation);
    }

    void act() {
        int choice = world.random.nextInt(12);
        if (choice < 2 || tokens.isEmpty()) {
            issue();
            return;
        }
        Held held = anyToken();
        if (choice > 4 || held.issuedAtOffset < 0) {
            return;
        }
        LogRecord.Builder command = world.command(gatewayTimeMs()).setGrant(held.grant);
        if (choice == 2) {
            command.setRevokeToken(held.token);
        } else if (choice == 3) {
            command.setCutOff(CutOff.newBuilder()
                    .setRealm("alpha")
                    .setUser(held.grant.getUser())
                    .setUntilMs(GrantId.of(held.grant).createdAtMs()));
        } else if (held.token.getKind() == TokenKind.REFRESH_TOKEN) {
            command.setRedeem(
                    Redeem.newBuilder().setPresented(held.token.getId()).setClientId("app"));
        } else {
            return;
        }
        held.touched = true;
        byCommand.put(command.getRequestId(), held);
        world.send(command);
    }

    private void issue() {
        long timeMs = gatewayTimeMs();
        boolean refresh = world.random.nextBoolean();
        // Only where nothing is expected to be gone after a week.
        boolean endless = refresh && !losesNothing && world.random.nextBoolean();
        Held held = new Held();
        held.grant = Grant.newBuilder()
                .setId(GrantId.create(new Route(1, 0), timeMs, world.newId().toByteArray())
                        .bytes())
                .setRealm("alpha")
                .setClientId("app")
                .setUser("user " + tokens.size())
                .build();
        held.token = Token.newBuilder()
                .setId(world.newId())
                .setKind(refresh ? TokenKind.REFRESH_TOKEN : TokenKind.ACCESS_TOKEN)
                .setStorage(world.random.nextBoolean() ? Storage.SERVER_SIDE : Storage.CLIENT_SIDE)
                .setIssuedAtMs(timeMs)
                .setExpiresAtMs(
                        endless
                                ? Retention.NEVER
                                : timeMs + LIFETIMES_MS.get(world.random.nextInt(LIFETIMES_MS.size())))
                .build();
        LogRecord.Builder command = world.command(timeMs)
                .setGrant(held.grant)
                .setIssue(Issued.newBuilder().addTokens(held.token));
        tokens.add(held);
        byCommand.put(command.getRequestId(), held);
        world.send(command);
    }

    void appended(LogRecord record, int offset) {
        if (record.hasIssue()) {
            byCommand.get(record.getRequestId()).issuedAtOffset = offset;
        }
    }

    void decided(LogRecord command, Status status, long answeredAtMs) {
        Held held = byCommand.get(command.getRequestId());
        if (command.hasRevokeToken() || command.hasCutOff()) {
            held.revokedAtMs = Math.min(held.revokedAtMs, answeredAtMs);
        } else if (command.hasRedeem() && status == Status.OK) {
            if (losesNothing && held.spentBy != null && !held.spentBy.equals(command.getRequestId())) {
                violation = "spent twice: " + held.token;
            }
            held.spentBy = command.getRequestId();
        }
    }

    /** Asks each owner that would answer about the latest token that was revoked, and about two others. */
    void check() {
        List<Held> asked = new ArrayList<>(List.of(anyToken(), anyToken()));
        tokens.stream()
                .filter(held -> held.revokedAtMs <= world.nowMs)
                .max(Comparator.comparingLong(held -> held.revokedAtMs))
                .ifPresent(asked::add);
        world.owners.stream()
                .filter(SimulatedOwner::serves)
                .forEach(owner -> asked.forEach(held -> check(owner, held)));
    }

    private void check(SimulatedOwner owner, Held held) {
        // A gateway whose clock says that the token is young is the likeliest to be fooled.
        if (held.revokedAtMs <= world.nowMs && statusAt(owner, held, held.token.getIssuedAtMs()) == Status.OK) {
            violation = "revoked, and active again: " + held.token;
        }
        // Before its issue is applied, an owner would wait for a tick.
        boolean live = !held.touched
                && held.issuedAtOffset >= 0
                && owner.hasApplied(held.issuedAtOffset)
                && held.token.getExpiresAtMs() > world.nowMs;
        if (losesNothing && live && statusAt(owner, held, world.nowMs) != Status.OK) {
            violation = "live, and lost: " + held.token;
        }
    }

    private Status statusAt(SimulatedOwner owner, Held held, long timeMs) {
        Lookup.Builder lookup = Lookup.newBuilder().setTimeMs(timeMs).setTokenId(held.token.getId());
        if (held.token.getStorage() == Storage.CLIENT_SIDE) {
            lookup.setGrant(held.grant).setKind(held.token.getKind());
            lookup.setExpiresAtMs(world.has(Simulation.Guard.FORGOTTEN_DENIALS) ? held.token.getExpiresAtMs() : 0);
        }
        return owner.lookUp(lookup.build());
    }

    private long gatewayTimeMs() {
        return world.nowMs + (losesNothing || world.random.nextInt(4) > 0 ? 0 : world.anyError());
    }

    private Held anyToken() {
        return tokens.get(world.random.nextInt(tokens.size()));
    }
}
