package radio.trellis.ssh.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.List;
import org.apache.sshd.common.signature.Signature;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.common.util.buffer.ByteArrayBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuthorizedKeysTest {
    /** This and its fingerprint are from OpenSSH's ssh-keygen. */
    private static final String KEY =
            "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIMagnWO/3zP9nTN4nSrNmIPfPAU6rbD04WcJG3NwAZqv";

    private static final String FINGERPRINT = "SHA256:mxSDjnkGztnxus6kcYEw3R8JNOyJiTvVeMdJRk5wpig";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void aFileFromAnyEditorIsRead(String charset) throws IOException {
        AuthorizedKeys.Contents contents = read("# keys\r\n\r\n  " + KEY + "\tRené \r\n", charset);

        assertEquals(List.of(), contents.problems());
        assertEquals(FINGERPRINT, contents.keys().get(0).fingerprint());
        assertEquals("René", contents.keys().get(0).comment());
    }

    @Test
    void aLineWithOptionsOrDamageIsNamedAndNotUsed() throws IOException {
        AuthorizedKeys.Contents contents =
                read("command=\"node:heard\" " + KEY + "\n" + KEY.substring(0, KEY.length() - 8), "UTF-8");

        assertEquals(List.of(), contents.keys());
        assertTrue(contents.problems().get(0).matches(".*:1: not used: .*no options.*"));
        assertTrue(contents.problems().get(1).endsWith(":2: not used: the key is damaged or cut short"));
    }

    @Test
    void aKeyOfAnotherTypeThanItsLineNamesIsNotUsed() throws IOException {
        AuthorizedKeys.Contents contents = read(KEY.replace("ssh-ed25519", "ssh-rsa"), "UTF-8");

        assertEquals(List.of(), contents.keys());
        assertEquals(1, contents.problems().size());
    }

    @Test
    void onlyTheKeysOwnSignatureOfTheSameMessagePasses() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("Ed25519");
        KeyPair pair = generator.generateKeyPair();
        Signature signer = new Ed25519().create();
        signer.initSigner(null, pair.getPrivate());
        signer.update(null, new byte[] {1});
        Buffer signature = new ByteArrayBuffer();
        signature.putString(Ed25519.NAME);
        signature.putBytes(signer.sign(null));

        assertTrue(passes(pair, 1, signature));
        assertFalse(passes(pair, 2, signature));
        assertFalse(passes(generator.generateKeyPair(), 1, signature));
    }

    private static boolean passes(KeyPair pair, int message, Buffer signature) throws Exception {
        Signature verifier = new Ed25519().create();
        verifier.initVerifier(null, pair.getPublic());
        verifier.update(null, new byte[] {(byte) message});
        return verifier.verify(null, signature.getCompactData());
    }

    private AuthorizedKeys.Contents read(String text, String charset) throws IOException {
        return new AuthorizedKeys(Files.writeString(folder.resolve("keys"), text, Charset.forName(charset))).read();
    }
}
