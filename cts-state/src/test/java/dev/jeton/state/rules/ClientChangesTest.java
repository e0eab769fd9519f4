package dev.jeton.state.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.events.ClientChanged;
import dev.jeton.schemas.internal.LogRecord;
import org.junit.jupiter.api.Test;

class ClientChangesTest {
    @Test
    void changeThatTwoGatewaysFinishIsPublishedOnceAndNotAgainByAnotherRegion() {
        Partition eu = new Partition("eu");
        Partition us = new Partition("us");
        LogRecord.Builder command =
                eu.command(null).setClientChanged(ClientChanged.newBuilder().setClientId("app"));

        eu.process(command);
        eu.restart();
        eu.process(command);
        us.hear(eu);

        assertThat(eu.facts)
                .extracting(fact -> fact.getClientChanged().getClientId())
                .containsExactly("app");
        assertThat(us.facts).isEmpty();
    }
}
