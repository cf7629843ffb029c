package org.beamwright.coordinator.http;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import io.javalin.http.UnauthorizedResponse;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who may ask: holders of the token if there is one, and never another site through the user's browser. */
final class AccessCheck {
    private static final Pattern LOOPBACK_HOST = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
    private static final String BEARER = "Bearer ";

    private final Optional<String> token;
    private final Set<String> openPaths;
    /** Lets the page's links work without the token ever lying in a cookie. */
    private final String session = UUID.randomUUID().toString();

    AccessCheck(Optional<String> token, Set<String> openPaths) {
        this.token = token;
        this.openPaths = openPaths;
    }

    void check(Context context) {
        String host = Objects.requireNonNullElse(context.header("Host"), "");
        // A name that an attacker has pointed at 127.0.0.1 makes their page same-origin, but it still shows here.
        if (token.isEmpty() && !LOOPBACK_HOST.matcher(host).matches()) {
            throw new ForbiddenResponse("without a token, the service answers only as localhost or a loopback address");
        }
        if (context.method().equals(HandlerType.GET) && openPaths.contains(context.path())) {
            return;
        }
        if (isCrossSite(context, host)) {
            throw new ForbiddenResponse("requests from other sites are refused");
        }
        if (token.isPresent()
                && !showsToken(context, token.get())
                && !same(context.cookie(cookieName(context)), session)) {
            context.header("WWW-Authenticate", "Bearer");
            throw new UnauthorizedResponse("the token is missing or wrong; send it as \"Authorization: Bearer TOKEN\"");
        }
    }

    /** Gives a browser that has passed the check a cookie that lasts until it or the service is closed. */
    void signIn(Context context) {
        boolean overTls =
                Objects.requireNonNullElse(context.header("Origin"), "").startsWith("https:");
        context.header(
                "Set-Cookie",
                cookieName(context) + "=" + session + "; HttpOnly; SameSite=Strict" + (overTls ? "; Secure" : ""));
        context.status(204);
    }

    /** Cookies ignore ports, and two services on one host must not sign each other's users out. */
    private static String cookieName(Context context) {
        return "beamwright-" + context.req().getLocalPort();
    }

    private static boolean isCrossSite(Context context, String host) {
        String site = context.header("Sec-Fetch-Site");
        if (site != null) {
            return !site.equals("same-origin") && !site.equals("none");
        }
        String origin = context.header("Origin");
        return origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host);
    }

    private static boolean showsToken(Context context, String expected) {
        String header = context.header("Authorization");
        return header != null
                && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                && same(header.substring(BEARER.length()).strip(), expected);
    }

    private static boolean same(@Nullable String shown, String expected) {
        return shown != null
                && MessageDigest.isEqual(
                        shown.getBytes(StandardCharsets.UTF_8), expected.getBytes(StandardCharsets.UTF_8));
    }
}
