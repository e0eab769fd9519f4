/** Runs Apache Kafka's MirrorMaker 2 between regions. */
@NullMarked
package dev.jeton.launcher.mirror;

import org.jspecify.annotations.NullMarked;
