package dev.jeton.gateway.admin.clients;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.admin.Grants;
import dev.jeton.gateway.admin.Selector;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.registry.TokenEffects;
import dev.jeton.gateway.token.log.Audit;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.gateway.token.log.CutOffs;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.schemas.events.ClientChanged;
import dev.jeton.schemas.internal.ChangeStamp;
import dev.jeton.schemas.internal.ClientChange;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Carries a change to a client over to the token log: as an event, and for a deletion, as a cut-off. */
public final class LogEffects implements TokenEffects {
    private final Commands commands;
    private final TokenService service;
    private final CutOffs cutOffs;
    private final Grants grants;

    public LogEffects(String region, TokenService service, Clock clock) {
        this.service = service;
        commands = new Commands(region);
        cutOffs = new CutOffs(commands, service, clock);
        grants = new Grants(region, service, clock);
    }

    @Override
    public CompletableFuture<?> publishEvent(ClientRecord record, Deadline deadline) {
        ClientChange change = record.getLastChange();
        ChangeStamp stamp = change.getStamp();
        // The id comes from the change, so that whoever repeats the command repeats that too.
        ByteBuffer id =
                ByteBuffer.allocate(TokenId.BYTES).putLong(stamp.getNonce()).putLong(stamp.getTimeMs());
        LogRecord command = commands.start(stamp.getTimeMs())
                .setRequestId(ByteString.copyFrom(id.array()))
                .setCause(change.getCause())
                .setActor(change.getActor())
                .setClientChanged(ClientChanged.newBuilder()
                        .setRealm(record.getRealm())
                        .setClientId(record.getClientId())
                        .addAllKinds(change.getKindsList()))
                .build();
        return service.append(Route.toPartition(0), command, deadline).thenRun(() -> Audit.log(command, Status.OK));
    }

    @Override
    public CompletableFuture<?> revokeTokens(ClientRecord record, Deadline deadline) {
        ClientChange change = record.getLastChange();
        return cutOffs.cut(
                Principal.client(record.getRealm(), record.getClientId()).cutOff(),
                new Initiator(change.getCause(), Optional.of(change.getActor())),
                deadline);
    }

    @Override
    public CompletableFuture<Boolean> hasLiveTokens(Principal client, Deadline deadline) {
        return grants.list(
                        new Selector(client.realm(), Selector.Kind.CLIENT, client.name()),
                        Grants.MAX_PAGE,
                        Optional.empty(),
                        deadline)
                .thenApply(page -> page.grants().stream().anyMatch(grant -> "active".equals(grant.get("status"))));
    }
}
