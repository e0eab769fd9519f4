package dev.jeton.launcher.tls;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.config.text.FileContent;
import dev.jeton.gateway.config.text.Problem;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves the certificate in two files, and takes up a renewal once both have stood still for a second. It compares
 * contents, so a rewrite, a rename and a swap of links are all noticed. One thread looks at the files.
 */
public final class RenewingTls implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RenewingTls.class);
    private static final String CERTIFICATE_FLAG = "--tls-cert";
    private static final String KEY_FLAG = "--tls-key";

    private record Contents(FileContent certificate, FileContent key) {}

    private final Path certificateFile;
    private final Path keyFile;
    private final ClientAuth clientAuth;
    private final InstantSource clock;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("jeton-tls", true));
    private volatile ServerCertificate served;
    private Contents loaded;
    private Contents seen;
    private @Nullable ServerCertificate renewal;
    private Optional<String> reported = Optional.empty();

    /**
     * Throws a {@link Problem} if the files cannot work. Their dates only get a warning, since the clock may be wrong.
     */
    public RenewingTls(Path certificateFile, Path keyFile, ClientAuth clientAuth, InstantSource clock) {
        this.clientAuth = clientAuth;
        this.certificateFile = certificateFile;
        this.keyFile = keyFile;
        this.clock = clock;
        loaded = new Contents(read(CERTIFICATE_FLAG, certificateFile), read(KEY_FLAG, keyFile));
        seen = loaded;
        served = load(loaded);
        reportDates();
    }

    /** Always has the certificate that is being served. Open connections keep the one that they began with. */
    public SslContext context() {
        return new DelegatingContext(() -> served.context());
    }

    public void watch() {
        var unused = timer.scheduleWithFixedDelay(this::look, 1, 1, SECONDS);
    }

    void look() {
        Contents previous = seen;
        seen = new Contents(
                reread(CERTIFICATE_FLAG, certificateFile, previous.certificate()),
                reread(KEY_FLAG, keyFile, previous.key()));
        boolean changed = seen.equals(previous) && !seen.equals(loaded);
        if (changed) {
            loaded = seen;
            renewal = tryToLoad(loaded);
        }
        if (renewal != null) {
            offer(renewal, changed);
        }
        reportDates();
    }

    private @Nullable ServerCertificate tryToLoad(Contents contents) {
        try {
            return load(contents);
        } catch (Problem problem) {
            LOG.error("The previous TLS certificate stays in use. {}", problem.getMessage());
        } catch (RuntimeException e) {
            LOG.error("The previous TLS certificate stays in use.", e);
        }
        return null;
    }

    // One that clients would refuse today waits for as long as they accept the one that is being served.
    private void offer(ServerCertificate next, boolean isNew) {
        Instant now = clock.instant();
        Optional<String> invalid = next.whyInvalidAt(now);
        if (invalid.isEmpty() || served.whyInvalidAt(now).isPresent()) {
            served = next;
            renewal = null;
            LOG.info("The new TLS certificate is in use: {}.", next);
        } else if (isNew) {
            LOG.error("The previous TLS certificate stays in use while the new one is not valid. {}.", invalid.get());
        }
    }

    private void reportDates() {
        Instant now = clock.instant();
        Optional<String> invalid = served.whyChainInvalidAt(now);
        if (invalid.isPresent() && !invalid.equals(reported)) {
            LOG.warn(
                    "{}, so clients will refuse to connect. Renew {}, or set this machine's clock, which says {}.",
                    invalid.get(),
                    certificateFile,
                    now);
        }
        reported = invalid;
    }

    private ServerCertificate load(Contents contents) {
        return ServerCertificate.of(
                new PemFile(
                        CERTIFICATE_FLAG + " " + certificateFile,
                        contents.certificate().text()),
                new PemFile(KEY_FLAG + " " + keyFile, contents.key().text()),
                clientAuth);
    }

    // A pipe, as from a shell's <(...), gives its text only once.
    private static FileContent reread(String flag, Path file, FileContent previous) {
        boolean pipe = Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
        return pipe ? previous : read(flag, file);
    }

    private static FileContent read(String flag, Path file) {
        return FileContent.of(() -> PemFile.read(flag, file));
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
