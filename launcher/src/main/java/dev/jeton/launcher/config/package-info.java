/** The commands and flags that concern the configuration file. */
@NullMarked
package dev.jeton.launcher.config;

import org.jspecify.annotations.NullMarked;
