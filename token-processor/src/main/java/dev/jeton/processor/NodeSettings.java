package dev.jeton.processor;

import dev.jeton.processor.kafka.KafkaAccess;
import java.net.InetSocketAddress;
import java.util.OptionalInt;

/**
 * The settings with which this process joins its region.
 *
 * @param partitions the log's, at a first start
 * @param replicationFactor of new topics, if the operator chose one
 * @param internal where the internal port listens
 * @param advertisedHost the name under which other nodes reach it
 * @param alone whether this is the only node that there can be, as with the embedded broker
 * @param beforeFounding runs if Kafka holds no region, before anything is created. It throws to refuse
 */
public record NodeSettings(
        String region,
        KafkaAccess kafka,
        int partitions,
        OptionalInt replicationFactor,
        InetSocketAddress internal,
        String advertisedHost,
        boolean alone,
        Runnable beforeFounding) {}
