package dev.jeton.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.jeton.system.harness.Child;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** An HTTP proxy on loopback, behind which is one made-up HTTPS host with one document. It connects to nothing else. */
public final class TunnelProxy implements AutoCloseable {
    private static final String STORE_PASSWORD = "unimportant";

    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final HttpsServer origin =
            HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final Path store;

    public TunnelProxy(String host, String document, Path folder) throws Exception {
        store = folder.resolve("origin.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Child made = new Child(
                List.of(
                        keytool,
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=" + host,
                        "-ext",
                        "san=dns:" + host,
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        STORE_PASSWORD),
                Map.of(),
                folder);
        assertThat(made.awaitExit()).as(made.output()).isZero();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray()), STORE_PASSWORD.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        origin.setHttpsConfigurator(new HttpsConfigurator(tls));
        origin.createContext(
                "/",
                exchange -> Stub.answer(
                        exchange,
                        exchange.getRequestHeaders().containsKey("Proxy-Authorization") ? 400 : 200,
                        document));
        origin.start();
        threads.submit(this::serve);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** The JVM options with which a process trusts the host. */
    public String trustOptions() {
        return "-Djavax.net.ssl.trustStore=" + store + " -Djavax.net.ssl.trustStorePassword=" + STORE_PASSWORD;
    }

    /** Each CONNECT, with its headers. */
    public List<String> requests() {
        return requests;
    }

    private Void serve() throws IOException {
        while (true) {
            Socket caller = listener.accept();
            threads.submit(() -> tunnel(caller));
        }
    }

    private Void tunnel(Socket caller) throws IOException {
        try (caller;
                Socket inner = new Socket(
                        InetAddress.getLoopbackAddress(), origin.getAddress().getPort())) {
            StringBuilder head = new StringBuilder();
            while (head.indexOf("\r\n\r\n") < 0) {
                head.append((char) new DataInputStream(caller.getInputStream()).readByte());
            }
            requests.add(head.toString());
            caller.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8));
            threads.submit(() -> inner.getInputStream().transferTo(caller.getOutputStream()));
            caller.getInputStream().transferTo(inner.getOutputStream());
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        origin.stop(0);
        threads.shutdownNow();
    }
}
