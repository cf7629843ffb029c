package org.beamwright.coordinator.http;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import io.javalin.http.UnauthorizedResponse;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.beamwright.coordinator.service.AuditTrail;
import org.jspecify.annotations.Nullable;

/** Decides who may ask: holders of a token if there are any, and never another site through the user's browser. */
final class AccessCheck {
    private static final Pattern LOOPBACK_HOST = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
    private static final String BEARER = "Bearer ";

    private static final String HOLDER = "holder";

    private final Map<String, String> tokens;
    private final Set<String> openPaths;

    /** A secret for each holder, which lets the page's links work without a token ever lying in a cookie. */
    private final Map<String, String> sessions = new ConcurrentHashMap<>();

    /** The tokens are by the name of their holder. */
    AccessCheck(Map<String, String> tokens, Set<String> openPaths) {
        this.tokens = tokens;
        this.openPaths = openPaths;
    }

    /** Returns who made a request that has passed the check. */
    static AuditTrail.Actor actor(Context context) {
        return new AuditTrail.Actor(
                Objects.requireNonNullElse(context.<String>attribute(HOLDER), "local user"), context.ip());
    }

    void check(Context context) {
        String host = Objects.requireNonNullElse(context.header("Host"), "");
        // A name that an attacker has pointed at 127.0.0.1 makes their page same-origin, but it still shows here.
        if (tokens.isEmpty() && !LOOPBACK_HOST.matcher(host).matches()) {
            throw new ForbiddenResponse("without a token, the service answers only as localhost or a loopback address");
        }
        if (Set.of(HandlerType.GET, HandlerType.HEAD).contains(context.method())
                && openPaths.contains(context.path())) {
            return;
        }
        if (isCrossSite(context, host)) {
            throw new ForbiddenResponse("requests from other sites are refused");
        }
        if (!tokens.isEmpty()) {
            Optional<String> holder = bearer(context) == null
                    ? holderOf(context.cookie(cookieName(context)), sessions)
                    : holderOf(bearer(context), tokens);
            if (holder.isEmpty()) {
                context.header("WWW-Authenticate", "Bearer");
                throw new UnauthorizedResponse(
                        "the token is missing or wrong; send it as \"Authorization: Bearer TOKEN\"");
            }
            context.attribute(HOLDER, holder.get());
        }
    }

    /** Gives a browser that has passed the check a cookie that lasts until it or the service is closed. */
    void signIn(Context context) {
        String session = sessions.computeIfAbsent(
                actor(context).name(), holder -> UUID.randomUUID().toString());
        boolean overTls = context.req().isSecure()
                || Objects.requireNonNullElse(context.header("Origin"), "").startsWith("https:");
        context.header(
                "Set-Cookie",
                cookieName(context) + "=" + session + "; HttpOnly; SameSite=Strict" + (overTls ? "; Secure" : ""));
        context.status(204);
    }

    /** Ends the holder's session in every browser. */
    void signOut(Context context) {
        sessions.remove(actor(context).name());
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

    private static @Nullable String bearer(Context context) {
        String header = context.header("Authorization");
        return header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                ? header.substring(BEARER.length()).strip()
                : null;
    }

    private static Optional<String> holderOf(@Nullable String shown, Map<String, String> secrets) {
        byte[] bytes = Objects.requireNonNullElse(shown, "").getBytes(StandardCharsets.UTF_8);
        return secrets.entrySet().stream()
                .filter(secret -> MessageDigest.isEqual(bytes, secret.getValue().getBytes(StandardCharsets.UTF_8)))
                .map(Map.Entry::getKey)
                .findFirst();
    }
}
