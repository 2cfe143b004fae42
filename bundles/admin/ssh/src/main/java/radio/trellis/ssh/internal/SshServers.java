package radio.trellis.ssh.internal;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.sshd.common.cipher.BuiltinCiphers;
import org.apache.sshd.common.compression.BuiltinCompressions;
import org.apache.sshd.common.io.nio2.Nio2ServiceFactoryFactory;
import org.apache.sshd.common.kex.BuiltinDHFactories;
import org.apache.sshd.common.mac.BuiltinMacs;
import org.apache.sshd.common.signature.BuiltinSignatures;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.core.CoreModuleProperties;
import org.apache.sshd.server.ServerBuilder;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.auth.pubkey.PublickeyAuthenticator;
import org.apache.sshd.server.auth.pubkey.UserAuthPublicKey;
import org.apache.sshd.server.auth.pubkey.UserAuthPublicKeyFactory;
import org.apache.sshd.server.channel.ChannelSessionFactory;
import org.apache.sshd.server.session.ServerSession;

/** SSHD, cut down to current algorithms, login by key, and sessions: no forwarding and no file transfer. */
final class SshServers {
    private static final Duration TO_LOG_IN = Duration.ofSeconds(30);
    private static final int CHANNELS_PER_CONNECTION = 4;

    /** Input that a client may send ahead, which is held in the heap. */
    private static final long WINDOW = 64 * 1024;

    private SshServers() {}

    static SshServer create(PublickeyAuthenticator authenticator) {
        SshServer server = ServerBuilder.builder()
                .publickeyAuthenticator(authenticator)
                .keyExchangeFactories(Stream.of(
                                BuiltinDHFactories.curve25519,
                                BuiltinDHFactories.curve25519_libssh,
                                BuiltinDHFactories.ecdhp256)
                        .map(ServerBuilder.DH2KEX)
                        .toList())
                .signatureFactories(List.of(
                        new Ed25519(),
                        BuiltinSignatures.nistp256,
                        BuiltinSignatures.nistp384,
                        BuiltinSignatures.nistp521,
                        BuiltinSignatures.rsaSHA512,
                        BuiltinSignatures.rsaSHA256))
                .cipherFactories(List.of(BuiltinCiphers.aes128gcm, BuiltinCiphers.aes256gcm, BuiltinCiphers.aes256ctr))
                .macFactories(List.of(BuiltinMacs.hmacsha256etm, BuiltinMacs.hmacsha256))
                .compressionFactories(List.of(BuiltinCompressions.none))
                .channelFactories(List.of(ChannelSessionFactory.INSTANCE))
                .build();
        server.setUserAuthFactories(List.of(new ByKey()));
        server.setIoServiceFactoryFactory(new Nio2ServiceFactoryFactory());
        CoreModuleProperties.SERVER_IDENTIFICATION.set(server, "Trellis");
        CoreModuleProperties.NIO_WORKERS.set(server, 2);
        CoreModuleProperties.AUTH_TIMEOUT.set(server, TO_LOG_IN);
        // Quirk: SSHD lets in one more than it is told.
        CoreModuleProperties.MAX_CONCURRENT_CHANNELS.set(server, CHANNELS_PER_CONNECTION - 1);
        CoreModuleProperties.WINDOW_SIZE.set(server, WINDOW);
        // A monitor on a quiet channel may say nothing for hours. TCP finds the clients that have gone.
        CoreModuleProperties.IDLE_TIMEOUT.set(server, Duration.ZERO);
        CoreModuleProperties.NIO2_READ_TIMEOUT.set(server, Duration.ZERO);
        CoreModuleProperties.SOCKET_KEEPALIVE.set(server, true);
        CoreModuleProperties.TCP_NODELAY.set(server, true);
        return server;
    }

    /** SSHD's own login by key, reading from a buffer that knows Ed25519. */
    private static final class ByKey extends UserAuthPublicKeyFactory {
        @Override
        public UserAuthPublicKey createUserAuth(ServerSession session) {
            return new UserAuthPublicKey() {
                @Override
                public Boolean doAuth(Buffer request, boolean first) throws Exception {
                    return super.doAuth(new KeyBuffer(request.getCompactData()), first);
                }
            };
        }
    }
}
