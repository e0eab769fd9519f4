/** Plain Kafka clients: the connection, the topics, and writing and following them. */
@NullMarked
package dev.jeton.processor.kafka;

import org.jspecify.annotations.NullMarked;
