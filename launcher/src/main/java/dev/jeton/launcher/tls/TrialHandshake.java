package dev.jeton.launcher.tls;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;

/** A TLS handshake in memory. Java builds a context from keys that it will not sign with, and only this tells. */
final class TrialHandshake {
    private static final int MAX_STEPS = 200;
    private static final int BUFFER_BYTES = 128 << 10;

    private TrialHandshake() {}

    /** Returns the certificate that the server showed. Whether anybody trusts it is not the question here. */
    static X509Certificate with(SslContext context) throws SSLException {
        SSLEngine client = SslContextBuilder.forClient()
                .trustManager(InsecureTrustManagerFactory.INSTANCE)
                .build()
                .newEngine(ByteBufAllocator.DEFAULT);
        SSLEngine server = context.newEngine(ByteBufAllocator.DEFAULT);
        ByteBuffer toServer = ByteBuffer.allocate(BUFFER_BYTES);
        ByteBuffer toClient = ByteBuffer.allocate(BUFFER_BYTES);
        client.beginHandshake();
        server.beginHandshake();
        for (int i = 0; i < MAX_STEPS; i++) {
            step(client, toClient, toServer);
            step(server, toServer, toClient);
            if (client.getHandshakeStatus() == HandshakeStatus.NOT_HANDSHAKING) {
                return (X509Certificate) client.getSession().getPeerCertificates()[0];
            }
        }
        throw new SSLException("it does not end");
    }

    private static void step(SSLEngine engine, ByteBuffer incoming, ByteBuffer outgoing) throws SSLException {
        switch (engine.getHandshakeStatus()) {
            case NEED_TASK -> engine.getDelegatedTask().run();
            case NEED_WRAP -> engine.wrap(ByteBuffer.allocate(0), outgoing);
            default -> {
                engine.unwrap(
                        incoming.flip(), ByteBuffer.allocate(engine.getSession().getApplicationBufferSize()));
                incoming.compact();
            }
        }
    }
}
