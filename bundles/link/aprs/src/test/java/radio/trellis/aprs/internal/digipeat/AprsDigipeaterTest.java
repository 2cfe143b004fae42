package radio.trellis.aprs.internal.digipeat;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.service.Running;
import radio.trellis.aprs.internal.Vectors;
import radio.trellis.digipeater.internal.Digipeater;
import radio.trellis.digipeater.internal.DigipeaterSettings;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class AprsDigipeaterTest {
    private static final AprsSettings DEFAULTS = AprsSettings.defaults();

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0DIG");
    private final ScriptedStation vhf = port("vhf", "N0DIG-1", 1200);
    private final ScriptedStation uhf = port("uhf", "N0DIG-2", 9600);
    private Running<AprsDigipeater> running = node.start("aprs", scope -> new AprsDigipeater(scope, DEFAULTS));

    @Test
    void everyRecordedCaseGivesTheRecommendedResult() throws IOException {
        playRecordedCases();
    }

    @Test
    void theCrossPortDigipeaterChangesNoneOfThem() throws IOException {
        startCrossPortDigipeater();
        playRecordedCases();
        assertEquals(0, node.counter("digipeater", "frames repeated"));
    }

    @Test
    void aDuplicateDoesNotCrossToAPortThatHasSentIt() {
        startCrossPortDigipeater();
        assertRepeats("N0SRC>APRS,N0DIG-2:>over");
        assertRepeats("N0SRC>APRS,N0DIG-2:>over");
        assertEquals(List.of("N0SRC>APRS,N0DIG-1*:>over"), Vectors.heard(uhf, 1));
    }

    @Test
    void otherFramesAreLeftToTheCrossPortDigipeaterAndTheirRetriesLive() {
        startCrossPortDigipeater();
        for (String via : List.of("N0DIG-1", "N0DIG-1", "WIDE1-1")) {
            List<Hop> path = Hop.unused(List.of(Callsign.parse(via)));
            vhf.send(Frame.command(Callsign.parse("N0BBS"), Callsign.parse("N0SRC"), path, Bytes.of(0x3F)));
            vhf.send(Frame.ui(Callsign.parse("N0BBS"), Callsign.parse("N0SRC"), path, Pid.IP, Bytes.of(1)));
        }
        assertEquals(4, vhf.listenFor(Duration.ofSeconds(5)).size());
        assertEquals(0, node.counter("aprs", "frames repeated"));
    }

    @Test
    void aConnectionPassesThroughAnAliasOnlyIfTheSysopAllowsIt() {
        PathRules rules = new PathRules(false, Map.of("WIDE", 2), PathRules.parseAliases(List.of("EOC")), false, false);
        for (boolean uiOnly : List.of(true, false)) {
            AprsSettings settings = new AprsSettings(
                    List.of(),
                    List.of(),
                    rules,
                    uiOnly,
                    Duration.ZERO,
                    DEFAULTS.duplicateWindow(),
                    DEFAULTS.maxDelay());
            running.close();
            running = node.start("aprs", scope -> new AprsDigipeater(scope, settings));
            for (String via : List.of("EOC", "EOC", "WIDE1-1")) {
                List<Hop> path = Hop.unused(List.of(Callsign.parse(via)));
                vhf.send(Frame.command(Callsign.parse("N0BBS"), Callsign.parse("N0SRC"), path, Bytes.of(0x3F)));
            }
            assertEquals(
                    uiOnly ? List.of() : List.of("N0SRC>N0BBS,EOC*", "N0SRC>N0BBS,EOC*"),
                    vhf.listenFor(Duration.ofSeconds(5)).stream()
                            .map(Frame::header)
                            .toList());
        }
    }

    @Test
    void aSpentAliasIsReplacedAndAUsedPathIsLeftAlone() {
        assertRepeats("Q2USR>APRS,WIDE2-1:>a", "Q2USR>APRS,N0DIG-1*:>a");
        assertRepeats("Q2USR>APRS,Q3DIG*,WIDE2-2*,Q4DIG*:>b");
    }

    @Test
    void aPacketMayBeRepeatedAgainOnceTheWindowHasPassedWhateverTheDateDoes() {
        assertRepeats("N0SRC>APRS,WIDE1-1:>a", "N0SRC>APRS,N0DIG-1*:>a");
        world.stepWallClock(Duration.ofDays(90));
        world.runFor(Duration.ofSeconds(27));
        assertRepeats("N0SRC>APRS,WIDE1-1:>a");
        world.stepWallClock(Duration.ofDays(-200));
        assertRepeats("N0SRC>APRS,WIDE1-1:>a", "N0SRC>APRS,N0DIG-1*:>a");
    }

    @Test
    void aFillInAnswersOnlyTheFirstHop() {
        restart(new PathRules(true, DEFAULTS.rules().prefixes(), Map.of(), false, true));
        assertRepeats("N0SRC>APRS,WIDE1-1,WIDE2-1:>a", "N0SRC>APRS,N0DIG-1*,WIDE2-1:>a");
        assertRepeats("N0SRC>APRS,WIDE2-1:>b");
        assertRepeats("N0SRC>APRS,WIDE1-2:>c");
    }

    @Test
    void aRegionalPrefixHasItsOwnLimit() {
        restart(new PathRules(false, PathRules.parsePrefixes(List.of("wide", "md:4"), 2), Map.of(), false, false));
        assertRepeats("N0SRC>APRS,MD4-4:>a", "N0SRC>APRS,N0DIG-1*,MD4-3:>a");
        assertRepeats("N0SRC>APRS,MD5-5:>b");
        assertRepeats("N0SRC>APRS,WIDE4-4:>c");
    }

    @Test
    void anAliasIsReplacedByTheCallOrItsSubstitute() {
        restart(new PathRules(false, Map.of(), PathRules.parseAliases(List.of("eoc", "GATE = N0DIG-5")), false, false));
        assertRepeats("N0SRC>APRS,EOC,WIDE2-1:>a", "N0SRC>APRS,N0DIG-1*,WIDE2-1:>a");
        assertRepeats("N0SRC>APRS,GATE:>b", "N0SRC>APRS,N0DIG-5*:>b");
        assertRepeats("N0SRC>APRS,EOC-1:>c");
    }

    @Test
    void preemptionSkipsToOurCallButNeverToAWide() {
        restart(new PathRules(false, DEFAULTS.rules().prefixes(), Map.of(), true, true));
        assertRepeats("N0SRC>APRS,N0ONE*,N0TWO,N0DIG-1,N0END:>a", "N0SRC>APRS,N0ONE,N0DIG-1*,N0END:>a");
        assertRepeats("N0SRC>APRS,N0TWO,WIDE2-2:>b");
        assertRepeats("N0SRC>APRS,N0TWO,WIDE7-7:>c");
    }

    @Test
    void aTrapEndsAnAbusivePath() {
        restart(new PathRules(false, DEFAULTS.rules().prefixes(), Map.of(), false, true));
        assertRepeats("N0SRC>APRS,WIDE7-7:>a", "N0SRC>APRS,N0DIG-1*:>a");
        assertRepeats("N0SRC>APRS,WIDE2-7:>b", "N0SRC>APRS,N0DIG-1*:>b");
    }

    @Test
    void crossBandGoesOneWayUnderTheOutgoingCall() {
        restart(List.of(AprsSettings.CrossBand.parse("VHF > uhf")), DEFAULTS.rules(), Duration.ZERO);
        assertRepeats("N0SRC>APRS,WIDE2-2:>a", "N0SRC>APRS,N0DIG-1*,WIDE2-1:>a");
        assertEquals(List.of("N0SRC>APRS,N0DIG-2*,WIDE2-1:>a"), Vectors.heard(uhf, 1));
        uhf.sendUi("N0SRC>APRS,WIDE2-1:>b");
        assertEquals(List.of("N0SRC>APRS,N0DIG-2*:>b"), Vectors.heard(uhf, 2));
        assertEquals(List.of(), Vectors.heard(vhf, 1));
    }

    @Test
    void aViscousRepeatWaitsEvenThroughAnUpdateAndYieldsToAnotherDigipeater() {
        restart(List.of(), DEFAULTS.rules(), Duration.ofSeconds(8));
        assertRepeats("N0SRC>APRS,WIDE1-1:>alone");
        vhf.sendUi("N0SRC>APRS,WIDE1-1:>alone");
        assertRepeats("N0SRC>APRS,WIDE1-1,WIDE2-1:>helped");
        restart(List.of(), DEFAULTS.rules(), Duration.ofSeconds(8));
        assertRepeats("N0SRC>APRS,N0BIG*,WIDE2-1:>helped");
        assertEquals(List.of("N0SRC>APRS,N0DIG-1*:>alone"), Vectors.heard(vhf, 20));
        assertEquals(1, node.counter("aprs", "left to another digipeater"));
    }

    @Test
    void theDuplicateTableSurvivesAnUpdate() {
        assertRepeats("N0SRC>APRS,WIDE1-1:>a", "N0SRC>APRS,N0DIG-1*:>a");
        restart(DEFAULTS.rules());
        assertRepeats("N0SRC>APRS,WIDE1-1:>a");
        assertEquals(1, node.counter("aprs", "duplicates"));
    }

    @Test
    void whatTheNodeSentItselfIsNotRepeated() throws MalformedException {
        node.scope().ports().find("vhf").orElseThrow().transmit(Tnc2.parse(Bytes.latin1("N0DIG-10>APRS,WIDE2-2:>a")));
        vhf.next();
        assertRepeats("N0DIG-10>APRS,N0ONE*,WIDE2-1:>a");
    }

    @Test
    @Limit("aprs: A repeat's wait for the air")
    void nothingIsRepeatedLateBehindALongQueue() {
        restart(List.of(AprsSettings.CrossBand.parse("uhf>vhf")), DEFAULTS.rules(), Duration.ZERO);
        for (int i = 0; i < 40; i++) {
            uhf.sendUi("N0SRC>APRS,WIDE1-1:>" + i + "x".repeat(200));
        }
        int sent = Vectors.heard(vhf, 25).size();
        assertEquals(List.of(), Vectors.heard(vhf, 300));
        assertTrue(sent >= 10 && sent < 20, sent + " sent");
        assertEquals(40 - sent, node.counter("aprs", "dropped as stale"));
    }

    private void playRecordedCases() throws IOException {
        List<List<String>> rows = Vectors.rows("digipeat.tsv");
        for (List<String> row : rows) {
            vhf.sendUi(row.get(0));
            String recommended = row.get(row.get(4).contains("prefer: aprx") ? 2 : 1);
            boolean placeholder = row.get(0).startsWith("N0CALL");
            assertEquals(Vectors.expected(placeholder ? row.get(2) : recommended), Vectors.heard(vhf, 3), row.get(4));
        }
        assertEquals(44, rows.size());
    }

    private void assertRepeats(String heard, String... repeats) {
        vhf.sendUi(heard);
        assertEquals(List.of(repeats), Vectors.heard(vhf, 2), heard);
    }

    private void restart(PathRules rules) {
        restart(List.of(), rules, Duration.ZERO);
    }

    private void restart(List<AprsSettings.CrossBand> crossBand, PathRules rules, Duration viscous) {
        AprsSettings settings = new AprsSettings(
                List.of(), crossBand, rules, true, viscous, DEFAULTS.duplicateWindow(), DEFAULTS.maxDelay());
        running.close();
        running = node.start("aprs", scope -> new AprsDigipeater(scope, settings));
    }

    private void startCrossPortDigipeater() {
        node.start("digipeater", scope -> new Digipeater(scope, DigipeaterSettings.defaults()));
    }

    private ScriptedStation port(String name, String call, int bitrate) {
        RadioChannel channel = world.channel(bitrate);
        node.port(name, call, channel.newRadio());
        return channel.station();
    }
}
