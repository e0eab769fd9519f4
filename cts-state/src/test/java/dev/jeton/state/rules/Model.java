package dev.jeton.state.rules;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.rules.Partition.Held;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rules at their simplest: it remembers everything for ever, and sees every step once and in order. */
final class Model {
    private final Set<ByteString> deadGrants = new HashSet<>();
    private final Set<ByteString> grantsWithoutRefresh = new HashSet<>();
    private final Set<ByteString> revokedTokens = new HashSet<>();
    private final Map<ByteString, Long> firstUses = new HashMap<>();
    private final Map<ByteString, Held> tokens = new LinkedHashMap<>();
    private final Map<String, Long> userCutOffs = new HashMap<>();

    List<Held> tokens() {
        return List.copyOf(tokens.values());
    }

    void add(Held held) {
        tokens.put(held.token().getId(), held);
    }

    boolean isActive(Held held, long now) {
        return isLive(held, now) && !firstUses.containsKey(held.token().getId());
    }

    private boolean isLive(Held held, long now) {
        ByteString grant = held.grant().getId();
        return held.token().getExpiresAtMs() > now
                && !deadGrants.contains(grant)
                && !revokedTokens.contains(held.token().getId())
                && !(held.token().getKind() == TokenKind.REFRESH_TOKEN && grantsWithoutRefresh.contains(grant))
                && GrantId.of(held.grant()).createdAtMs()
                        > userCutOffs.getOrDefault(held.grant().getUser(), 0L);
    }

    /** Returns whether it is accepted. */
    boolean refresh(Held held, Held successor, long graceMs, long now) {
        if (!isLive(held, now)) {
            return false;
        }
        Long first = firstUses.putIfAbsent(held.token().getId(), now);
        if (first != null
                && (graceMs == 0
                        || now - first > graceMs
                        || firstUses.containsKey(successor.token().getId()))) {
            deadGrants.add(held.grant().getId());
            return false;
        }
        add(successor);
        return true;
    }

    void revoke(Held held) {
        if (held.token().getKind() == TokenKind.REFRESH_TOKEN) {
            deadGrants.add(held.grant().getId());
            return;
        }
        revokedTokens.add(held.token().getId());
        if (held.token().getStorage() == Storage.CLIENT_SIDE) {
            grantsWithoutRefresh.add(held.grant().getId());
        }
    }

    void cutOff(String user, long now) {
        userCutOffs.put(user, now);
    }
}
