package dev.jeton.gateway.token.log;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.rules.Decision;
import java.util.Locale;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/** One log line for each token that a command concerns, where the logger {@link #LOGGER} is on. Ids only. */
public final class Audit {
    public static final String LOGGER = "dev.jeton.audit";

    private static final Logger LOG = LoggerFactory.getLogger(LOGGER);

    private Audit() {}

    public static void log(LogRecord command, Status status) {
        if (!LOG.isInfoEnabled()) {
            return;
        }
        switch (command.getCommandCase()) {
            case ISSUE ->
                command.getIssue()
                        .getTokensList()
                        .forEach(token -> about(command, token.getId()).log("issued"));
            case REDEEM -> {
                about(command, command.getRedeem().getPresented())
                        .addKeyValue("outcome", status.name().toLowerCase(Locale.ROOT))
                        .log(status == Status.OK ? "spent" : "refused");
                if (status == Status.OK) {
                    command.getRedeem()
                            .getTokensList()
                            .forEach(token -> about(command, token.getId()).log("issued"));
                }
            }
            case REVOKE_TOKEN ->
                about(command, command.getRevokeToken().getId()).log("revoked");
            case CLIENT_CHANGED -> about(command, ByteString.EMPTY).log("client changed");
            default -> about(command, ByteString.EMPTY).log(command.hasCutOff() ? "cut off" : "revoked");
        }
    }

    private static LoggingEventBuilder about(LogRecord command, ByteString token) {
        LoggingEventBuilder line = LOG.atInfo();
        Event.Builder fact = Decision.factOf(command).setTraceparent(command.getTraceparent());
        if (command.hasCutOff()) {
            fact.setCutOff(command.getCutOff());
        } else if (command.hasClientChanged()) {
            fact.setClientChanged(command.getClientChanged());
        }
        for (Map.Entry<String, Object> member : EventJson.envelope(fact.build()).entrySet()) {
            line = line.addKeyValue(member.getKey(), member.getValue());
        }
        return token.isEmpty() ? line : line.addKeyValue("auditTrackingId", Base64Url.encode(token));
    }
}
