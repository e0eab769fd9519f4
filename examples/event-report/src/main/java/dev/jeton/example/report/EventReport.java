package dev.jeton.example.report;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.state.Stores;

/** Prints, for each client and minute, how many access tokens it got, and how often it reused a refresh token or code. */
public final class EventReport {
    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final Duration GRACE = Duration.ofSeconds(30);

    private EventReport() {}

    /** Takes a file of Kafka client properties, such as the {@code kafka-client.properties} in Jeton's data folder. */
    public static void main(String[] args) throws IOException {
        if (args.length != 1 || !Files.isReadable(Path.of(args[0]))) {
            System.err.println(
                    "Name a readable file of Kafka client properties, such as jeton-data/kafka-client.properties.");
            System.exit(2);
        }
        Properties settings = new Properties();
        try (Reader in = Files.newBufferedReader(Path.of(args[0]))) {
            settings.load(in);
        }
        settings.putIfAbsent(StreamsConfig.APPLICATION_ID_CONFIG, "event-report");
        settings.putIfAbsent(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "1000");
        // Without this, a fact whose transaction was rolled back and repeated would count twice.
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        KafkaStreams streams = new KafkaStreams(topology(System.out::println), settings);
        Runtime.getRuntime().addShutdownHook(new Thread(streams::close));
        streams.start();
    }

    /** Each line is a minute's count so far, so a later one for the same minute replaces it. */
    static Topology topology(Consumer<String> report) {
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(Topics.EVENTS, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .flatMapValues(bytes -> measuresOf(parse(bytes)))
                .groupBy((grant, measure) -> measure, Grouped.with(Serdes.String(), Serdes.String()))
                .windowedBy(TimeWindows.ofSizeAndGrace(WINDOW, GRACE))
                .count(Materialized.as(Stores.inMemoryWindowStore("counts", WINDOW.plus(GRACE), WINDOW, false)))
                .toStream()
                .foreach((minute, count) ->
                        report.accept(minute.window().startTime() + " " + minute.key() + " " + count));
        return builder.build();
    }

    private static List<String> measuresOf(Event event) {
        String client = event.getGrant().getRealm() + "/" + event.getGrant().getClientId();
        if (event.getCause() == Cause.REUSE) {
            return List.of(client + " reuse");
        }
        List<Token> tokens = event.hasRedeemed()
                ? event.getRedeemed().getTokensList()
                : event.getIssued().getTokensList();
        return tokens.stream()
                .filter(token -> token.getKind() == TokenKind.ACCESS_TOKEN)
                .map(token -> client + " issued")
                .toList();
    }

    private static Event parse(byte[] bytes) {
        try {
            return Event.parseFrom(bytes);
        } catch (InvalidProtocolBufferException notAnEvent) {
            return Event.getDefaultInstance();
        }
    }
}
