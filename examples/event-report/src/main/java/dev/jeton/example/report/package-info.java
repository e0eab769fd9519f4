/** An analyst's Kafka Streams application, which knows nothing of Jeton but its event schema. */
@NullMarked
package dev.jeton.example.report;

import org.jspecify.annotations.NullMarked;
