package dev.jeton.gateway;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.state.query.DeliveryLog;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.query.EventLog;
import dev.jeton.state.query.TokenService;

/** What a gateway needs from the rest of its region. */
public record Backend(
        String region,
        TokenService tokens,
        DenialLog denials,
        EventLog events,
        DeliveryLog deliveries,
        KeyRing keys,
        ClientRegistry registry) {}
