package org.beamwright.coordinator.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.beamwright.core.InputException;

/**
 * Where the service listens, and the tokens that callers must show. Off loopback there must be one.
 *
 * @param token one that belongs to nobody in particular
 * @param namedTokens by the name of their holder, which goes into the audit trail
 * @param tls the certificate and key, for HTTPS
 */
public record HttpSettings(
        String bind, int port, Optional<String> token, Map<String, String> namedTokens, Optional<SSLContext> tls) {
    public static final String TOKEN_VARIABLE = "BEAMWRIGHT_TOKEN";

    /** What the audit trail calls the holder of the token without a name. */
    static final String SHARED_TOKEN = "shared token";

    public HttpSettings {
        namedTokens = Map.copyOf(namedTokens);
        if (port < 0 || port > 65_535) {
            throw new InputException("--port must be from 0 to 65535, not " + port);
        }
        if (token.isEmpty() && namedTokens.isEmpty() && !isLoopback(bind)) {
            throw new InputException("--bind " + bind + " lets other machines in, so it needs a token; set "
                    + TOKEN_VARIABLE + " or give --token-file or --tokens");
        }
        List<String> all =
                Stream.concat(token.stream(), namedTokens.values().stream()).toList();
        if (!all.stream().allMatch(HttpSettings::isToken)) {
            throw new InputException("the token " + TokenFile.RULE);
        }
        if (Set.copyOf(all).size() < all.size() || namedTokens.containsKey(SHARED_TOKEN)) {
            throw new InputException(
                    "two holders have the same token or name, so the audit trail could not tell them apart; give each their own");
        }
    }

    /** Makes the settings of plain HTTP with at most one token. */
    public HttpSettings(String bind, int port, Optional<String> token) {
        this(bind, port, token, Map.of(), Optional.empty());
    }

    /** Returns every token by the name of its holder. */
    public Map<String, String> tokens() {
        Map<String, String> all = new TreeMap<>(namedTokens);
        token.ifPresent(shared -> all.put(SHARED_TOKEN, shared));
        return all;
    }

    static boolean isToken(String text) {
        return text.matches("[!-~]{16,1000}");
    }

    /** Leaves the tokens out. */
    @Override
    public String toString() {
        return bind + " port " + port;
    }

    private static boolean isLoopback(String bind) {
        try {
            return !bind.isBlank() && InetAddress.getByName(bind).isLoopbackAddress();
        } catch (UnknownHostException e) {
            throw new InputException(
                    "--bind " + bind + " is not an address; give one of this machine's, such as 127.0.0.1", e);
        }
    }
}
