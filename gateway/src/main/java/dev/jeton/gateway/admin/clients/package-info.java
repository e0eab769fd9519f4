/** Managing clients at run time, for the admin API and the command line, and serving the registry's clients. */
@NullMarked
package dev.jeton.gateway.admin.clients;

import org.jspecify.annotations.NullMarked;
