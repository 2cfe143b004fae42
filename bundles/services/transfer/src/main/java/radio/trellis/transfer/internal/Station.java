package radio.trellis.transfer.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.Table;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.stack.Association;
import radio.trellis.cosi.stack.AssociationUser;
import radio.trellis.cosi.stack.OsiStack;
import radio.trellis.transfer.internal.client.Peer;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.serve.Holdings;
import radio.trellis.transfer.internal.serve.Responder;

/** This end of RTP: it serves its holdings to every association, and keeps the peers that it calls. */
public final class Station {
    private final Scope scope;
    private final Callsign call;
    private final Holdings holdings;
    private final Path partials;
    private final Consumer<String> talk;
    private final OsiStack stack;
    private final Map<Address, Peer> peers = new HashMap<>();

    /** {@code talk} is given each line of chat, behind its sender's name and fit to show. */
    public Station(Scope scope, Callsign call, Holdings holdings, Path partials, Consumer<String> talk) {
        this.scope = scope;
        this.call = call;
        this.holdings = holdings;
        this.partials = partials;
        this.talk = talk;
        this.stack = new OsiStack(scope, Rtp.PROFILE, this::userOf);
    }

    public OsiStack stack() {
        return stack;
    }

    /** The peer at an address. Give it work at once, since one with none is forgotten. */
    public Peer peer(Address typed) {
        Address address = typed.with(
                Address.FROM, typed.option(Address.FROM).map(Callsign::parse).orElse(call));
        peers.entrySet()
                .removeIf(each -> each.getValue().isSpent() && !each.getKey().equals(address));
        return peers.computeIfAbsent(address, key -> new Peer(scope, key, () -> stack.dial(key, call), partials));
    }

    public static Ber talk(String line) {
        if (line.length() > Rtp.MAX_TALK) {
            throw new IllegalArgumentException("a line has at most " + Rtp.MAX_TALK + " characters");
        }
        return Ber.text(line);
    }

    /** Adds every object of a folder to a table, page by page, and then hands it over. */
    public static void list(Peer peer, String folder, Consumer<Table> done, Consumer<String> failed) {
        String name = folder.isEmpty() || folder.endsWith("/") ? folder : folder + "/";
        page(peer, name, "", new Table("Name", "Bytes", "Subject"), done, failed);
    }

    private static void page(
            Peer peer, String folder, String after, Table table, Consumer<Table> done, Consumer<String> failed) {
        peer.request(
                Rtp.LIST,
                Ber.sequence(Ber.text(folder), Ber.text(after)),
                result -> {
                    String last = "";
                    for (Ber item : result.parts()) {
                        last = item.at(0).asText();
                        table.add(last, item.at(1).asInteger(), item.at(2).asText());
                    }
                    if (result.parts().size() < Rtp.MAX_LISTED) {
                        done.accept(table);
                    } else if (table.rows().size() >= Rtp.MAX_FILES) {
                        done.accept(table.add("(and perhaps more)", "", ""));
                    } else {
                        page(peer, folder, last, table, done, failed);
                    }
                },
                failed);
    }

    private AssociationUser userOf(Association association) {
        String name = association
                .station()
                .map(Callsign::toString)
                .orElse(association.address().target());
        Consumer<String> heard = line -> talk.accept(name + ": " + line);
        if (!association.isInitiator()) {
            return new Responder(scope, holdings, association, heard);
        }
        Peer peer = peer(association.address());
        peer.attach(association);
        return new Responder(scope, holdings, association, heard) {
            @Override
            public void opened() {
                peer.opened();
            }

            @Override
            public void closed(String reason) {
                peer.closed(reason);
            }

            @Override
            public void checkpointConfirmed(int checkpoint) {
                scope.counter("checkpoints").increment();
                peer.checkpointConfirmed();
            }

            @Override
            public void activityClosed() {
                peer.activityClosed();
            }
        };
    }
}
