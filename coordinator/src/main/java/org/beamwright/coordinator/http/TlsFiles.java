package org.beamwright.coordinator.http;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.formats.text.TextFile;

/** Reads the certificate and key for HTTPS from PEM files. */
@Internal
public final class TlsFiles {
    private static final long MAX_BYTES = 1 << 20;
    private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");
    private static final Pattern CERTIFICATE =
            Pattern.compile("-----BEGIN CERTIFICATE-----([A-Za-z0-9+/=\\s]+)-----END");

    private TlsFiles() {}

    /** The certificate's file has the server's own first, and then any that lead to its authority. */
    public static SSLContext read(Path certificateFile, Path keyFile) {
        X509Certificate[] chain = chain(certificateFile);
        List<byte[]> keys = blocks(keyFile, KEY);
        if (keys.isEmpty()) {
            throw new InputException(
                    keyFile + " has no unencrypted PKCS #8 key; convert it with: openssl pkey -in OLD -out NEW");
        }
        try {
            PrivateKey key = KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(keys.get(0)));
            requirePair(key, chain[0]);
            char[] inMemoryOnly = new char[0];
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            store.setKeyEntry("service", key, inMemoryOnly, chain);
            KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            managers.init(store, inMemoryOnly);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(managers.getKeyManagers(), null, null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new InputException(
                    keyFile + " cannot be used with " + certificateFile + " (" + e.getMessage()
                            + "); give the key of the file's first certificate, and the chain in order",
                    e);
        }
    }

    private static X509Certificate[] chain(Path file) {
        List<X509Certificate> chain = new ArrayList<>();
        try {
            for (byte[] block : blocks(file, CERTIFICATE)) {
                chain.add((X509Certificate)
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(block)));
            }
        } catch (GeneralSecurityException e) {
            throw new InputException(file + " has a damaged certificate (" + e.getMessage() + "); copy it again", e);
        }
        if (chain.isEmpty()) {
            throw new InputException(
                    file + " has no PEM certificate; convert it with: openssl x509 -inform der -in OLD -out NEW");
        }
        return chain.toArray(X509Certificate[]::new);
    }

    private static List<byte[]> blocks(Path file, Pattern kind) {
        try {
            return kind.matcher(TextFile.read(file, MAX_BYTES))
                    .results()
                    .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new InputException(file + " is damaged (" + e.getMessage() + "); copy it again", e);
        }
    }

    /** Otherwise the service would start, and every handshake would fail. */
    private static void requirePair(PrivateKey key, X509Certificate certificate) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA")
                .getOrDefault(key.getAlgorithm(), key.getAlgorithm()));
        signature.initSign(key);
        signature.update(certificate.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(certificate.getPublicKey());
        signature.update(certificate.getEncoded());
        if (!signature.verify(signed)) {
            throw new GeneralSecurityException("it is another certificate's key");
        }
    }
}
