/** The record of refusals: their ids, their log lines, and what their reasons mean. */
@NullMarked
package dev.jeton.gateway.admin.refusal;

import org.jspecify.annotations.NullMarked;
