package dev.jeton.launcher.host;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.util.Optional;

/**
 * The latest error that a library has logged on this thread, which is all that Kafka says before it ends the process.
 */
public final class LastError extends UnsynchronizedAppenderBase<ILoggingEvent> {
    private static final ThreadLocal<String> LATEST = new ThreadLocal<>();

    LastError() {}

    /** As one line. */
    public static Optional<String> text() {
        return Optional.ofNullable(LATEST.get()).map(text -> text.replaceAll("\\p{Cc}", "?"));
    }

    @Override
    protected void append(ILoggingEvent event) {
        if (event.getLevel() == Level.ERROR && !event.getLoggerName().startsWith("dev.jeton")) {
            IThrowableProxy root = event.getThrowableProxy();
            while (root != null && root.getCause() != null) {
                root = root.getCause();
            }
            LATEST.set(event.getFormattedMessage() + (root == null ? "" : " (" + root.getMessage() + ")"));
        }
    }
}
