package dev.jeton.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.http.Dispatcher;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Response;
import dev.jeton.verifier.internal.Uris;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** A dispatcher's answer to a request that was written as text: a request line, headers, an empty line and a body. */
public record TextExchange(int status, HttpHeaders headers, String body) {
    private static final InetAddress PROXY = Subnet.addressOf("10.0.0.1").orElseThrow();
    private static final InetAddress STRANGER = Subnet.addressOf("192.0.2.1").orElseThrow();

    /** Each character stands for one byte. The body is a form unless a header says otherwise. */
    public static TextExchange of(Dispatcher dispatcher, String request, boolean overloaded) throws Exception {
        Response response =
                dispatcher.dispatch(read(request, PROXY), overloaded).get(1, TimeUnit.MINUTES);
        // Netty throws here, as it does in the server, if a header would break the answer apart.
        HttpHeaders headers = new DefaultHttpHeaders();
        response.headers().forEach(headers::set);
        headers.add("Set-Cookie", response.cookies());
        return new TextExchange(response.status(), headers, new String(response.body(), UTF_8));
    }

    /** Whether the request, sent by a peer that is no trusted proxy, would be taken for somebody else's. */
    public static boolean hidesAStranger(String request, Settings settings) {
        return !Forwarding.caller(read(request, STRANGER), settings).equals(STRANGER);
    }

    private static RawRequest read(String request, InetAddress peer) {
        String[] headAndBody = request.split("\n\n", 2);
        String[] lines = headAndBody[0].split("\n", -1);
        String[] methodAndTarget = lines[0].split(" ", 2);
        String target = methodAndTarget[methodAndTarget.length - 1];
        // As WireRepairs does.
        String[] pathAndQuery = Uris.escapeStrays((target.startsWith("/") ? target : "/" + target).getBytes(ISO_8859_1))
                .split("\\?", 2);
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Arrays.stream(lines)
                .skip(1)
                .map(line -> line.split(":", 2))
                // Netty lets no other control character through.
                .filter(header ->
                        header.length == 2 && header[1].chars().allMatch(c -> c == '\t' || (c >= ' ' && c != 0x7f)))
                .forEach(header -> headers.computeIfAbsent(header[0], name -> new ArrayList<>())
                        .add(header[1].trim()));
        headers.putIfAbsent("Content-Type", List.of("application/x-www-form-urlencoded"));
        return new RawRequest(
                peer,
                methodAndTarget[0],
                pathAndQuery[0],
                pathAndQuery.length > 1 ? pathAndQuery[1] : "",
                name -> headers.getOrDefault(name, List.of()),
                headAndBody.length > 1 ? headAndBody[1].getBytes(ISO_8859_1) : new byte[0]);
    }
}
