/** An API that knows nothing of Jeton beyond its properties file. */
@NullMarked
package dev.jeton.example;

import org.jspecify.annotations.NullMarked;
