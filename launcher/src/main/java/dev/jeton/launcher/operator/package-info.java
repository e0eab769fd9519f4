/** The operator's commands, which work on a region's Kafka directly. */
@NullMarked
package dev.jeton.launcher.operator;

import org.jspecify.annotations.NullMarked;
