package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

class FormByEmailIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    private final int ratflector = Loopback.freePort();
    private final int smtp = Loopback.freePort();
    private final int pop3 = Loopback.freePort();

    @Test
    void aDratsFormReachesAMailProgramAndComesBackAsAForm() throws IOException {
        NodeProcess hill =
                bed.stoppedNode("""
                [node]
                call = N0NOD
                [user N0FAR]
                password = secret
                [user N0USR]
                password = secret
                [drats]
                [ratflector]
                login = yes
                listen = 127.0.0.1:%d
                [mail]
                call = N0NOD-8
                [mail-gateway]
                smtp = 127.0.0.1:%d
                pop3 = 127.0.0.1:%d
                """.formatted(ratflector, smtp, pop3)).start();
        NodeProcess far = bed.node("""
                [node]
                call = N0FAR
                [drats]
                ratflector = 127.0.0.1:%d
                ratflector-password = secret
                [mail]
                call = N0FAR-8
                [mail-route hill]
                protocol = drats
                peer = N0NOD
                to = N0USR
                """.formatted(ratflector));

        far.awaitShell("drats:links", "up, ");
        Path form = Files.writeString(far.home().resolve("ics.xml"), """
                <xml><form id='ICS213'><title>General Message</title>
                <field id='subject'><caption>Subject</caption><entry type='text'>Cots</entry></field>
                <field id='to'><caption>For</caption><entry type='text'>Приют</entry></field></form></xml>
                """);
        far.shell("drats:form N0USR " + form);
        hill.awaitShell("mail:list N0USR", "Cots");

        String email = curl(hill, "pop3://" + Loopback.address(pop3) + "/1");
        Exchanges.assertContains("filename=drats-form.xml", email);
        Files.writeString(
                hill.home().resolve("back.eml"),
                email.replaceFirst("To: .*", "To: N0FAR@radio.invalid").replaceFirst("Subject: .*", "Subject: Fwd"));
        curl(
                hill,
                "--mail-from N0USR@radio.invalid --mail-rcpt N0FAR@radio.invalid -T back.eml smtp://"
                        + Loopback.address(smtp));

        Exchanges.assertContains("Cots", far.awaitShell("mail:list N0FAR", "N0USR"));
        String back = far.shell("mail:read 2");
        Exchanges.assertContains("For: Приют", back);
        assertFalse(back.contains("Fwd"), "a plain message would have had the e-mail's subject");
    }

    private String curl(NodeProcess node, String arguments) {
        Program curl =
                bed.debian(node.home(), "curl", ("-qsS --noproxy * --user N0USR:secret " + arguments).split(" ", -1));
        assertEquals(0, curl.awaitExit(), curl::output);
        return curl.output();
    }
}
