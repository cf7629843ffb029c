package org.beamwright.proto.kafka;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.beamwright.core.InputException;

/** One or more brokers of a cluster, as {@code HOST:PORT[,HOST:PORT...]}. */
record BrokerAddress(List<InetSocketAddress> brokers, String text) {
    private static final Pattern HOST_AND_PORT = Pattern.compile("(?:\\w+://)?(\\[[\\w:.%]+]|[\\w.-]+):(\\d{1,5})/?");
    private static final int CONNECT_MILLIS = 4000;

    static BrokerAddress parse(String text) {
        List<InetSocketAddress> brokers = new ArrayList<>();
        for (String part : text.split(",", -1)) {
            Matcher match = HOST_AND_PORT.matcher(part.strip());
            int port = match.matches() ? Integer.parseInt(match.group(2)) : 0;
            if (port < 1 || port > 65_535) {
                throw new InputException("--broker '" + text
                        + "' is no address; write HOST:PORT, such as localhost:9092, or several with commas");
            }
            brokers.add(InetSocketAddress.createUnresolved(match.group(1), port));
        }
        return new BrokerAddress(
                brokers,
                brokers.stream()
                        .map(broker -> broker.getHostString() + ":" + broker.getPort())
                        .collect(Collectors.joining(",")));
    }

    /** Kafka's clients retry in silence for a minute; a plain connection tells at once, and tells why. */
    void requireListening() {
        String cause = "";
        for (InetSocketAddress broker : brokers) {
            try (Socket socket = new Socket()) {
                socket.connect(
                        new InetSocketAddress(broker.getHostString(), broker.getPort()),
                        Math.max(1000, CONNECT_MILLIS / brokers.size()));
                return;
            } catch (UnknownHostException e) {
                cause = "the host is unknown";
            } catch (IOException e) {
                cause = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
            }
        }
        throw new InputException("cannot reach the Kafka broker at " + text + " (" + cause
                + "); check --broker, or start one with `beamwright broker`");
    }
}
