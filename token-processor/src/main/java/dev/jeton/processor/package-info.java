/** Token state on Kafka: the log, the processor that folds it, and the routing of queries to it. */
@NullMarked
package dev.jeton.processor;

import org.jspecify.annotations.NullMarked;
