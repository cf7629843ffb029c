package org.beamwright.cli.cluster;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;

/** A password that is made at a broker's start and shuts other accounts out of both of its ports. */
final class BrokerLogin {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final String PROTOCOL = "SASL_PLAINTEXT";

    private final String password;

    BrokerLogin() {
        byte[] bytes = new byte[24];
        RANDOM.nextBytes(bytes);
        password = HexFormat.of().formatHex(bytes);
    }

    Map<String, String> brokerProperties() {
        String both = module(" user_beamwright=\"" + password + "\"");
        return Map.of(
                "listener.security.protocol.map", "PLAINTEXT:" + PROTOCOL + ",CONTROLLER:" + PROTOCOL,
                "inter.broker.listener.name", "PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "sasl.mechanism.controller.protocol", "PLAIN",
                "listener.name.plaintext.plain.sasl.jaas.config", both,
                "listener.name.controller.plain.sasl.jaas.config", both);
    }

    Map<String, String> clientProperties() {
        return Map.of("security.protocol", PROTOCOL, "sasl.mechanism", "PLAIN", "sasl.jaas.config", module(""));
    }

    private String module(String users) {
        return "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"beamwright\" password=\""
                + password + "\"" + users + ";";
    }
}
