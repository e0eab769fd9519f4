/** YAML values that know their line, so that an error can name it. */
@NullMarked
package dev.jeton.gateway.config.yaml;

import org.jspecify.annotations.NullMarked;
