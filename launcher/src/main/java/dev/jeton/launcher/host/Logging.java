package dev.jeton.launcher.host;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.Encoder;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.util.FileSize;
import dev.jeton.gateway.admin.refusal.RefusalLog;
import dev.jeton.gateway.token.log.Audit;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** Jeton's own lines go to standard error. Kafka's, and those of other libraries, go to a file. */
public final class Logging extends ContextAwareBase implements Configurator {
    // A message may quote someone's input, which must not be able to start a line or steer a terminal.
    private static final String MESSAGE = "%replace(%msg){'[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]', '?'}%n";

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setTarget("System.err");
        Logger own = context.getLogger("dev.jeton");
        own.addAppender(start(console, context, "%d{ISO8601} %-5level " + MESSAGE));
        own.setLevel(Level.INFO);
        context.getLogger(Audit.LOGGER).setLevel(Level.OFF);
        writeWithoutWaiting(context, RefusalLog.LOGGER, new KeyValueLines());
        LastError lastError = new LastError();
        lastError.setContext(context);
        lastError.start();
        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.addAppender(lastError);
        root.setLevel(Level.ERROR);
        // These quote URLs, and a URL can hold a token.
        context.getLogger("io.micronaut.http").setLevel(Level.OFF);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    /** Keeps the libraries' lines in {@code kafka.log}: at most four files of 10 MB. */
    public static void keepIn(Path folder) {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        RollingFileAppender<ILoggingEvent> file = new RollingFileAppender<>();
        file.setContext(context);
        file.setFile(folder.resolve("kafka.log").toString());
        FixedWindowRollingPolicy rolling = new FixedWindowRollingPolicy();
        rolling.setContext(context);
        rolling.setParent(file);
        rolling.setFileNamePattern(folder.resolve("kafka.log").toString().replaceAll("[%()]", "\\\\$0") + ".%i");
        rolling.setMaxIndex(3);
        rolling.start();
        SizeBasedTriggeringPolicy<ILoggingEvent> size = new SizeBasedTriggeringPolicy<>();
        size.setContext(context);
        size.setMaxFileSize(FileSize.valueOf("10MB"));
        size.start();
        file.setRollingPolicy(rolling);
        file.setTriggeringPolicy(size);
        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.addAppender(start(file, context, "%d{ISO8601} %-5level [%thread] %logger{0}: " + MESSAGE));
        root.setLevel(Level.toLevel(System.getProperty("jeton.kafkaLogLevel"), Level.WARN));
    }

    /** Makes Jeton's own lines JSON, and adds a line for each token. */
    public static void useJson() {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        Logger own = context.getLogger("dev.jeton");
        own.detachAndStopAllAppenders();
        own.addAppender(console(context, new JsonLines()));
        writeWithoutWaiting(context, Audit.LOGGER, new JsonLines());
        writeWithoutWaiting(context, RefusalLog.LOGGER, new JsonLines());
    }

    // Requests write these lines, and must not wait for a slow reader of the log.
    private static void writeWithoutWaiting(LoggerContext context, String name, Encoder<ILoggingEvent> encoder) {
        AsyncAppender queue = new AsyncAppender();
        queue.setContext(context);
        queue.setQueueSize(8_192);
        queue.setNeverBlock(true);
        queue.addAppender(console(context, encoder));
        queue.start();
        Logger logger = context.getLogger(name);
        logger.detachAndStopAllAppenders();
        logger.setAdditive(false);
        logger.addAppender(queue);
        logger.setLevel(Level.INFO);
    }

    private static ConsoleAppender<ILoggingEvent> console(LoggerContext context, Encoder<ILoggingEvent> encoder) {
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(context);
        console.setTarget("System.err");
        console.setEncoder(encoder);
        console.start();
        return console;
    }

    private static OutputStreamAppender<ILoggingEvent> start(
            OutputStreamAppender<ILoggingEvent> appender, LoggerContext context, String pattern) {
        PatternLayoutEncoder encoder = new PatternLayoutEncoder();
        encoder.setContext(context);
        encoder.setPattern(pattern);
        encoder.start();
        appender.setContext(context);
        appender.setEncoder(encoder);
        appender.start();
        return appender;
    }
}
