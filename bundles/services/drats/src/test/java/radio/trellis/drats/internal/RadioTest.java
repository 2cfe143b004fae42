package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.digipeater.internal.Digipeater;
import radio.trellis.digipeater.internal.DigipeaterSettings;
import radio.trellis.drats.internal.link.RadioSettings;
import radio.trellis.drats.internal.wire.Compact;
import radio.trellis.testkit.Radio;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class RadioTest {
    private static final String[] VHF = {"vhf"};

    private final Simulation world = new Simulation(1);
    private final RadioChannel channel = world.channel(1200);
    private final List<RadioChannel.Sent> air = channel.record();
    private final Path folder;

    RadioTest(@TempDir Path folder) {
        this.folder = folder;
    }

    private Site site(String call, Map<String, ?> keys) {
        return new Site(world, call, folder).on(channel).drats(keys).start();
    }

    /** Seconds of frames on the air, with neither keying nor silence. */
    private double airtimeOfAFile(String from, String to, boolean compact) {
        Site sender = site(from, Map.of("ports", VHF, "compact", compact));
        Site receiver = site(to, Map.of("ports", VHF));
        air.clear();
        sender.finish(sender.send(to, "photo.jpg", Site.noise(20_000)));
        assertEquals(Site.noise(20_000), receiver.received("photo.jpg"));
        assertTrue(air.stream().allMatch(sent -> sent.frame().uiInformation().length() <= RadioSettings.PACLEN));
        assertEquals(compact, air.stream().anyMatch(sent -> Compact.isCompact(sent.frame())));
        return air.stream()
                        .mapToLong(sent -> channel.properties().airtime(sent.bytes()))
                        .sum()
                / 1e9;
    }

    @Test
    void theCompactFormIsUsedOnlyWhenOfferedAndSavesTheAirtimeInTheManual() {
        assertEquals(204, airtimeOfAFile("N0AAA", "N0BBB", false), 1);
        assertEquals(158, airtimeOfAFile("N0CCC", "N0DDD", true), 1);
    }

    @Test
    void aFileCrossesADigipeaterWithNoRetryAndChatHeardTwiceIsShownOnce() {
        SimulatedNode hill = world.node("N0DIG");
        hill.port("vhf", channel);
        hill.start("digipeater", scope -> new Digipeater(scope, DigipeaterSettings.defaults()));
        Site sender = site("N0AAA", Map.of("ports", VHF, "via", Site.list("N0DIG"), "paclen", 128));
        Site neighbour = site("N0CCC", Map.of("ports", VHF));
        Radio far = channel.newRadio();
        sender.say("CQCQCQ", "once");
        world.runFor(Duration.ofSeconds(10));
        channel.hide(air.get(0).sender(), far);
        Site receiver = new Site(world, "N0BBB", folder);
        receiver.node.port("vhf", "N0BBB", far);
        receiver.drats(Map.of("ports", VHF)).start();

        assertEquals(
                "complete",
                sender.finish(sender.send("N0BBB", "list.txt", Site.noise(3000)))
                        .outcome());
        assertEquals(Site.noise(3000), receiver.received("list.txt"));
        assertEquals(0, sender.counter("retries") + receiver.counter("retries"));
        assertEquals(List.of("N0AAA: once"), neighbour.chat());
    }

    @Test
    void theRatflectorTranslatesAndSplitsForASmallTnc() {
        Site bridge = new Site(world, "N0NOD", folder)
                .on(channel)
                .drats(Map.of("paclen", 128))
                .ratflector(Map.of("ports", VHF))
                .start();
        Site field = site("N0BBB", Map.of("ports", VHF, "paclen", 128));
        Caller home = new Caller(bridge, "N0AAA");
        field.say("CQCQCQ", "here");
        world.runFor(Duration.ofSeconds(5));
        air.clear();

        String text = "long ".repeat(100);
        home.say("N0BBB", text);
        world.runFor(Duration.ofSeconds(20));
        field.say("N0AAA", "short");
        world.runFor(Duration.ofSeconds(5));

        assertTrue(field.chat().contains("N0AAA: " + text));
        assertEquals(List.of("here", "short"), home.texts());
        assertTrue(air.stream()
                .map(RadioChannel.Sent::frame)
                .allMatch(ui -> Compact.isCompact(ui) && ui.uiInformation().length() <= 128));
        assertEquals("N0NOD", air.get(0).frame().source().toString());
    }

    @Test
    void aClassicFrameIsSplitOnlyPastTheTncsBuffer() {
        Site bridge = new Site(world, "N0NOD", folder)
                .on(channel)
                .drats(Map.of("tncBuffer", 300))
                .ratflector(Map.of("ports", VHF))
                .start();
        Site field = site("N0BBB", Map.of("ports", VHF));
        Caller home = new Caller(bridge, "N0AAA");
        home.say("CQCQCQ", "a".repeat(250));
        home.say("CQCQCQ", "b".repeat(500));
        world.runFor(Duration.ofSeconds(20));

        assertEquals(3, air.size());
        assertEquals(List.of("N0AAA: " + "a".repeat(250), "N0AAA: " + "b".repeat(500)), field.chat());
    }

    @Test
    void theInternetStaysOffTheAirUnlessThePortIsBridged() {
        Site site = new Site(world, "N0NOD", folder)
                .on(channel)
                .drats(Map.of("ports", VHF))
                .ratflector(Map.of())
                .start();
        new Caller(site, "N0AAA").say("CQCQCQ", "hello");
        world.runFor(Duration.ofSeconds(20));

        assertEquals(List.of("N0AAA: hello"), site.chat());
        assertEquals(List.of(), air);
    }

    @Test
    void rawKissIsPaddedAndSpacedAndLongChatIsCutBetweenCharacters() {
        Site one = site("N0AAA", Map.of("rawPorts", VHF));
        Site two = site("N0BBB", Map.of("rawPorts", VHF));
        one.say("N0BBB", "€".repeat(100));
        world.runFor(Duration.ofMillis(100));
        one.start();
        world.runFor(Duration.ofSeconds(20));

        assertEquals("€".repeat(100), String.join("", two.chat()).replace("N0AAA: ", ""));
        assertEquals(2, air.size());
        long silence = air.get(1).end()
                - air.get(0).end()
                - channel.properties().airtime(air.get(1).bytes());
        assertTrue(silence >= Duration.ofMillis(750).toNanos());
        assertTrue(air.stream().allMatch(sent -> sent.bytes().toLatin1().matches("(?s)\\[SOB].{1,244}\\[EOB]\r\n")));
    }
}
