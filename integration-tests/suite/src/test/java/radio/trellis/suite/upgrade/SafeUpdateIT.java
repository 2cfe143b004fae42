package radio.trellis.suite.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static radio.trellis.suite.upgrade.Fixtures.ask;
import static radio.trellis.suite.upgrade.Fixtures.assertHas;
import static radio.trellis.suite.upgrade.Fixtures.awaitRow;
import static radio.trellis.suite.upgrade.Fixtures.row;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** What a sysop can do to plugins on a running node, with a station connected. */
class SafeUpdateIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final String WORDS = "Export-Package: " + Fixtures.PACKAGE + "words;version=";

    private static KissHub hub;
    private static NodeProcess node;
    private static Path folder;
    private static Path one;
    private static Path two;
    private static int stations;

    @BeforeAll
    static void startNode() {
        hub = BED.kissHub();
        node = BED.stoppedNode(configuration("")).launch();
        folder = BED.folder("jars");
        one = Fixtures.jar(folder, "tally", "1.0.0", "tally1");
        two = Fixtures.jar(folder, "tally", "2.0.0", "tally2");
        node.awaitReady();
        hub.awaitClients(1);
    }

    @AfterEach
    void removeWhatWasInstalled() {
        node.reload(configuration(""));
        Stream.of("tally", "speaker", "words", "unruly")
                .filter(name -> !row(node, name).isEmpty())
                .forEach(name -> node.shell("plugin:remove " + name));
    }

    @Test
    void aDifferentVersionTakesOverTheCallerAndTheState() {
        Dialogue user = callTally();

        assertHas("updated tally 1.0.0 to 2.0.0", node.shell("plugin:update TALLY " + two));
        assertEquals("two ||", ask(user, "x"));
        assertEquals("tally 2.0.0 active sysop 1.0.0", row(node, "tally"));

        // The first version cannot read the second's state, so it can return only to a stopped plugin.
        assertHas("reads only up to version 1. Went back to 2.0.0", node.shellFailure("plugin:rollback tally"));
        assertEquals("two |||", ask(user, "x"));
        node.shell("plugin:stop tally");
        user.awaitClose();
        assertHas("rolled back tally 2.0.0 to 1.0.0; it stays stopped", node.shell("plugin:rollback tally"));
        assertEquals("tally 1.0.0 stopped sysop 2.0.0", row(node, "tally"));
        node.shell("plugin:start tally");
        assertEquals("one 1", ask(call("N0NOD-7"), "x"));
    }

    @Test
    void aVersionThatFailsToStartIsUndoneWithTheOldState() {
        Dialogue user = callTally();

        assertRefused(
                "HalfStarted failed to activate: java.lang.IllegalStateException: the second half is missing. Went back to 1.0.0.",
                "failing");
        assertEquals("one 2", ask(user, "x"));
        assertRefused(
                "the activator gives up", "activator", "Bundle-Activator: " + Fixtures.PACKAGE + "activator.Throwing");
        assertEquals("one 3", ask(user, "x"));
        assertRefused("Waiting needs the service java.time.Clock", "waiting");
        assertEquals("one 4", ask(user, "x"));
        node.reload(configuration("[plugins]\nstart-timeout = 1s\n"));
        assertRefused(
                "did not start in 1s", "activator", "Bundle-Activator: " + Fixtures.PACKAGE + "activator.Hanging");
        assertEquals("one 5", ask(user, "x"));

        assertHas("tally 1.0.0 active", row(node, "tally"));
        node.awaitLog("HalfStarted.<init>(HalfStarted.java");
        node.awaitLog("Throwing.start(Throwing.java");
    }

    @Test
    void aVersionThatIgnoresInterruptsIsUndoneAndGoesWhenItsActivationEnds() throws IOException {
        Dialogue user = callTally();
        node.reload(configuration("[plugins]\nstart-timeout = 1s\n"));

        try (ServerSocket holder = Loopback.listen(Loopback.freePort())) {
            assertRefused("did not start in 1s", "stubborn", "Test-Port: " + holder.getLocalPort());
            assertEquals("one 2", ask(user, "x"));
            node.reload(configuration(""));
            assertHas("updated tally 1.0.0 to 2.0.0", node.shell("plugin:update tally " + two));
            holder.accept().close();
        }

        Wait.until(
                "the refused version to go", () -> node.shell("felix:lb -s"), list -> !list.contains("tally (3.0.0)"));
        assertEquals("two |||", ask(user, "x"));
    }

    @Test
    void aJarThatCannotWorkIsRefusedBeforeAnythingStops() throws IOException {
        Dialogue user = callTally();

        assertRefused(
                "tally 3.0.0 needs the package com.example.gps, which nothing on this node provides. Nothing was changed.",
                "tally2",
                "Import-Package: com.example.gps, *");
        assertRefused(
                "was built for version 9.0.0 of the Trellis API package radio.trellis.api.service, but this node has ",
                "tally2",
                "Import-Package: radio.trellis.api.service;version=\"[9,10)\", *");
        assertRefused(
                "needs Java 99",
                "tally2",
                "-noee: true",
                "Require-Capability: osgi.ee;filter:=\"(&(osgi.ee=JavaSE)(version=99))\"");
        assertRefused("carries a copy of the Trellis API", "tally2", "Export-Package: radio.trellis.api.service");
        node.reload(configuration("[tally]\nlabel = set\n"));
        assertRefused("does not accept the configuration: trellis.conf:8: unknown key 'label'", "failing");
        assertRefused("does not accept the configuration: trellis.conf:7: unknown section 'tally'", "waiting");

        assertHas("is the plugin tally, not kiss", node.shellFailure("plugin:update kiss " + two));
        assertHas("there is no file", node.shellFailure("plugin:install nowhere.jar"));
        assertHas(
                "is not a complete JAR",
                node.shellFailure("plugin:install " + Files.writeString(folder.resolve("a.jar"), "text")));
        assertHas("there is no plugin named nobody", node.shellFailure("plugin:update nobody"));
        assertHas("a restart", node.shellFailure("plugin:install " + Product.bundle("core")));
        assertHas("cannot be managed without it", node.shellFailure("plugin:stop shell"));
        assertEquals("set 2", ask(user, "x"));
    }

    @Test
    void pluginsThatDependOnTheUpdatedOneKeepTheirCallers() {
        Path speaker =
                Fixtures.jar(folder, "speaker", "1.0.0", "speaker", "Import-Package: *.words;version=\"[1,2)\", *");
        node.shell("plugin:install " + Fixtures.jar(folder, "words", "1.0.0", "words", WORDS + "1.0"));
        node.shell("plugin:install " + speaker);
        Dialogue user = call("N0NOD-6");
        assertEquals("1.0.0", ask(user, "x"));
        List<String> others = bundlesBut("words");

        node.shell("plugin:install " + Fixtures.jar(folder, "words", "1.1.0", "words", WORDS + "1.1"));
        assertEquals("1.1.0", ask(user, "x"));
        assertHas(
                "lost for words",
                node.shellFailure(
                        "plugin:install " + Fixtures.jar(folder, "words", "1.2.0.broken", "words", WORDS + "1.2")));
        assertEquals("1.1.0", ask(user, "x"));
        assertHas(
                "in a version that speaker can use",
                node.shellFailure("plugin:install " + Fixtures.jar(folder, "words", "2.0.0", "words", WORDS + "2.0")));
        assertHas("used by speaker", node.shellFailure("plugin:remove words"));
        node.shell("plugin:rollback words");

        assertEquals("1.0.0", ask(user, "x"));
        assertEquals(others, bundlesBut("words"));
    }

    @Test
    void aDroppedJarInstallsItselfOnceItIsWhole() throws IOException {
        Path dropped = node.home().resolve("plugins/dropped.jar");
        byte[] whole = Files.readAllBytes(one);
        Files.write(dropped, Arrays.copyOf(whole, whole.length / 2));
        awaitRow(node, "dropped.jar", "waiting");
        assertEquals("", row(node, "tally"));

        Files.write(dropped, whole);
        awaitRow(node, "tally", "1.0.0 active");
        Dialogue user = call("N0NOD-7");
        assertEquals("one 1", ask(user, "x"));

        Files.write(dropped, Files.readAllBytes(Fixtures.jar(folder, "tally", "3.0.0", "failing")));
        assertHas("Went back to 1.0.0", awaitRow(node, "dropped.jar", "refused"));
        Path next = Files.copy(two, dropped.resolveSibling("next.JAR"));
        Files.delete(dropped);
        awaitRow(node, "tally", "2.0.0 active");
        assertEquals("two ||", ask(user, "x"));

        Files.delete(next);
        user.awaitClose();
        node.awaitLog("plugins/next.JAR is gone: removed tally");
        assertHas("installed tally 2.0.0", node.shell("plugin:rollback tally"));

        // Removing it deletes its file, which must not then take a later installation with it.
        Files.copy(one, dropped);
        awaitRow(node, "dropped.jar", "refused");
        node.shell("plugin:remove tally; plugin:install " + one);
        assertFalse(Files.exists(dropped));
        assertEquals("", row(node, "dropped.jar"));
    }

    @Test
    void aPluginThatThrowsOrHangsIsNamedAndHurtsOnlyItself() {
        Dialogue bystander = callTally();
        node.shell("plugin:install " + Fixtures.jar(folder, "unruly", "1.0.0", "unruly"));
        Dialogue patient = call("N0NOD-8");
        Dialogue victim = call("N0NOD-8");

        victim.send("throw\r").awaitClose();
        assertEquals("still here", ask(patient, "still here"));
        assertHas(
                "application threw java.lang.IllegalStateException: thrown on request",
                awaitRow(node, "unruly", "faulty"));
        node.awaitLog("plugin unruly threw");
        node.awaitLog("(Unruly.java");
        node.shell("plugin:update unruly");
        assertHas("active", row(node, "unruly"));

        patient.send("hang\r");
        assertEquals("one 2", ask(bystander, "x"));
        call("N0NOD-9").send("hang\r");
        awaitRow(node, "unruly", "engine blocked the event loop");
        node.awaitLog("Unruly.hangUntilInterrupted");
        node.awaitLog("plugin unruly has hung");
        assertHas("faulty", row(node, "unruly"));
        assertEquals("one 3", ask(bystander, "x"));

        node.shell("plugin:update unruly");
        assertEquals("cured", ask(patient, "cured"));
    }

    @Test
    void aPluginThatReturnsIsGivenItsSectionAsItIsNow() {
        node.shell("plugin:install " + one);
        node.reload(configuration("[tally]\nlabel = before\n"));
        node.shell("plugin:remove tally");
        node.configure(configuration("[tally]\nlabel = after\n"));

        node.shell("plugin:install " + one);

        assertEquals("after 1", ask(call("N0NOD-7"), "x"));
    }

    @Test
    void aBrokenVersionOfWhatManagesTheNodeIsUndoneToo() {
        for (String name : List.of("config", "plugins", "shell")) {
            for (String fixture : List.of("failing", "waiting")) {
                Path broken = Fixtures.jar(folder, "trellis." + name, "9.0.0", fixture);
                assertHas("Went back to", node.shellFailure("plugin:install " + broken));
                assertHas("active shipped", row(node, name));
            }
        }
    }

    private static Dialogue callTally() {
        assertHas("installed tally 1.0.0", node.shell("plugin:install " + one));
        Dialogue user = call("N0NOD-7");
        assertEquals("one 1", ask(user, "x"));
        return user;
    }

    private static Dialogue call(String call) {
        return hub.station("Q2U" + ++stations).connect(call);
    }

    private static void assertRefused(String reason, String fixture, String... instructions) {
        Path jar = Fixtures.jar(folder, "tally", "3.0.0", fixture, instructions);
        assertHas(reason, node.shellFailure("plugin:update tally " + jar));
    }

    private static List<String> bundlesBut(String name) {
        return node.shell("felix:lb -s")
                .lines()
                .filter(line -> !line.contains(name))
                .toList();
    }

    private static String configuration(String more) {
        return "[node]\ncall = N0NOD\n" + hub.portSection("vhf") + more;
    }
}
