package dev.fadewire.cli.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/** Access control for the TCP port, which every local user and every page in a browser can reach. */
final class WebGuard {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(127\\.0\\.0\\.1|localhost|\\[::1])(:\\d+)?");

    private final String token;

    WebGuard() {
        byte[] bytes = new byte[16];
        new SecureRandom().nextBytes(bytes);
        token = HexFormat.of().formatHex(bytes);
    }

    String token() {
        return token;
    }

    /**
     * Returns the error response for a request that is not allowed. The Host check stops DNS rebinding, and the Origin
     * check stops requests from other sites' pages.
     */
    Optional<Api.Answer> refusal(HttpRequest request) {
        String host = request.headers().get(HttpHeaderNames.HOST, "");
        String origin = request.headers().get(HttpHeaderNames.ORIGIN);
        if (!LOOPBACK.matcher(host).matches() || (origin != null && !origin.equalsIgnoreCase("http://" + host))) {
            return Optional.of(Api.error(
                    request,
                    HttpResponseStatus.FORBIDDEN,
                    "the request's Host or Origin is not this server. Use the address that Fadewire printed."));
        }
        byte[] given = request.headers().get(HttpHeaderNames.AUTHORIZATION, "").getBytes(UTF_8);
        if (!request.method().equals(HttpMethod.GET)
                && !MessageDigest.isEqual(given, ("Bearer " + token).getBytes(UTF_8))) {
            return Optional.of(Api.error(
                    request,
                    HttpResponseStatus.UNAUTHORIZED,
                    "a change needs the token. Use the address that Fadewire printed."));
        }
        return Optional.empty();
    }
}
