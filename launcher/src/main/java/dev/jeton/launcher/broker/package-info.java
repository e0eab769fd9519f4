/** A real Kafka broker inside the process. */
@NullMarked
package dev.jeton.launcher.broker;

import org.jspecify.annotations.NullMarked;
