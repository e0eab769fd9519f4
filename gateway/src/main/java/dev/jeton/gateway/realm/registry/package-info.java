/** The clients that are made at run time: records in a Kafka topic, which every gateway folds into memory. */
@NullMarked
package dev.jeton.gateway.realm.registry;

import org.jspecify.annotations.NullMarked;
