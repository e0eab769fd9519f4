package dev.jeton.launcher.export;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.ExportHeader;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Consumer;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.io.MacOutputStream;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.util.io.TeeOutputStream;

/** The layout that {@code export.proto} describes. An instance has been checked from its first byte to its last. */
record ExportFile(Path file, ExportHeader header) {
    /** Release one would import such a file without its clients, so it is given a version that makes it refuse. */
    static final int VERSION_WITH_CLIENTS = 2;

    private static final byte[] MAGIC = "jeton-export\n".getBytes(US_ASCII);
    private static final int MAC_BYTES = 32;

    /** The file appears only once it is whole, and only its owner can read it. Returns how many entries it has. */
    static long write(Path file, MasterKey master, ExportHeader header, Iterator<Entry> entries) throws IOException {
        Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), ".export", ".tmp");
        try (FileOutputStream raw = new FileOutputStream(draft.toFile())) {
            MacOutputStream mac = macFor(master);
            OutputStream out = new BufferedOutputStream(new TeeOutputStream(raw, mac), 1 << 16);
            out.write(MAGIC);
            header.writeDelimitedTo(out);
            long count = 0;
            for (; entries.hasNext(); count++) {
                entries.next().writeDelimitedTo(out);
            }
            Entry.getDefaultInstance().writeDelimitedTo(out);
            out.flush();
            raw.write(mac.getMac());
            raw.getFD().sync();
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            return count;
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Throws a {@link Problem} unless the file is a whole, unaltered export under this master key. */
    static ExportFile open(Path file, MasterKey master) throws IOException {
        ExportHeader header;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            header = readHeader(in, file);
        }
        if (!header.getMasterKeyId().equals(master.id())) {
            throw new Problem(file + " was exported under another master key than this one, whose fingerprint is "
                    + master.id() + "; nothing was imported.");
        }
        try (InputStream in = Files.newInputStream(file)) {
            MacOutputStream mac = macFor(master);
            for (long left = Files.size(file) - MAC_BYTES; left > 0; left -= 1 << 16) {
                mac.write(in.readNBytes((int) Math.min(left, 1 << 16)));
            }
            if (!MessageDigest.isEqual(mac.getMac(), in.readAllBytes())) {
                throw damaged(file);
            }
        }
        return new ExportFile(file, header);
    }

    void forEach(Consumer<Entry> reader) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
            readHeader(in, file);
            for (Entry entry = Entry.parseDelimitedFrom(in); entry.hasValue(); entry = Entry.parseDelimitedFrom(in)) {
                reader.accept(entry);
            }
        }
    }

    private static ExportHeader readHeader(InputStream in, Path file) throws IOException {
        if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
            throw new Problem(file + " is not a file that 'jeton export' wrote; nothing was imported.");
        }
        try {
            ExportHeader header =
                    requireNonNullElse(ExportHeader.parseDelimitedFrom(in), ExportHeader.getDefaultInstance());
            return header.getVersion() == VERSION_WITH_CLIENTS
                    ? header
                    : Format.parse(ExportHeader.parser(), header.toByteArray());
        } catch (InvalidProtocolBufferException e) {
            throw damaged(file);
        } catch (NewerFormatException e) {
            throw new Problem(
                    file + " cannot be read: it has a format version above " + VERSION_WITH_CLIENTS
                            + ", the newest that this release reads; upgrade Jeton.",
                    e);
        }
    }

    /** For a sentence about how many entries a file has. */
    static String andClients(int count) {
        return count == 0 ? "" : " and " + count + " clients";
    }

    private static Problem damaged(Path file) {
        return new Problem(file + " is truncated or altered; nothing was imported.");
    }

    private static MacOutputStream macFor(MasterKey master) {
        HMac hmac = new HMac(new SHA256Digest());
        hmac.init(new KeyParameter(master.derive("export")));
        return new MacOutputStream(hmac);
    }
}
