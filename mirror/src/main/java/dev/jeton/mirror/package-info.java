/** Apache Kafka's MirrorMaker 2, on the version of Kafka that it comes with. */
@NullMarked
package dev.jeton.mirror;

import org.jspecify.annotations.NullMarked;
