package radio.trellis.mail.internal.route;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;

/** Decides where each recipient's copy goes. It keeps nothing. */
public record Router(Callsign call, List<AddressPattern> local, Directory directory) {
    /** More R: lines than this can only be a loop. */
    public static final int MAX_HOPS = 50;

    public static final String NO_ROUTE = "no route leads there";
    public static final String LOOP = "it has gone round in a loop";
    /** In a mailbox in case its owner calls here. Nothing has failed if they never do. */
    public static final String SPARE_COPY = "a spare copy";

    /** One for each recipient or list member; for a bulletin, one for each route. */
    public List<Delivery> plan(Letter letter, List<MailAddress> recipients, Provenance provenance) {
        boolean looped = provenance.passed(call) || letter.trace().size() > MAX_HOPS;
        if (letter.type() == Letter.Type.BULLETIN) {
            return looped ? List.of() : flood(recipients.get(0), provenance);
        }
        return expand(recipients).stream()
                .map(recipient -> decide(recipient, letter.type(), provenance))
                .map(delivery -> looped && delivery.status() == Delivery.Status.QUEUED
                        ? new Delivery(delivery.recipient(), Delivery.Status.FAILED, "", LOOP)
                        : delivery)
                .toList();
    }

    /** A recipient with no way to it is queued for no route, in case one is added. */
    public Delivery decide(MailAddress recipient, Letter.Type type, Provenance provenance) {
        Delivery inMailbox = new Delivery(recipient, Delivery.Status.WAITING, "", "");
        if (isLocal(recipient)) {
            return inMailbox;
        }
        boolean sourceCarriesIt = provenance.shared()
                && directory.routes().stream()
                        .anyMatch(
                                rule -> isSource(rule, provenance) && rule.score(recipient) > AddressPattern.NO_MATCH);
        Optional<RouteRule> route = sourceCarriesIt ? Optional.empty() : bestRoute(recipient, provenance);
        if (route.isPresent()) {
            return new Delivery(recipient, Delivery.Status.QUEUED, route.get().name(), "");
        }
        if (recipient.at().isEmpty() || type == Letter.Type.TRAFFIC) {
            return sourceCarriesIt ? new Delivery(recipient, Delivery.Status.WAITING, "", SPARE_COPY) : inMailbox;
        }
        return sourceCarriesIt
                ? new Delivery(recipient, Delivery.Status.DROPPED, provenance.route(), "left to where it came from")
                : new Delivery(recipient, Delivery.Status.QUEUED, "", NO_ROUTE);
    }

    public static boolean isUnroutable(Delivery delivery) {
        return delivery.status() == Delivery.Status.QUEUED && delivery.route().isEmpty();
    }

    public boolean canDeliver(MailAddress recipient) {
        return members(recipient).isPresent()
                || !isUnroutable(decide(recipient, Letter.Type.PRIVATE, Provenance.LOCAL));
    }

    /** As {@code Mail.resolve}. */
    public MailAddress resolve(MailAddress address) {
        if (address.realm() != MailAddress.Realm.WINLINK) {
            return address;
        }
        MailAddress direct = address.isInternet()
                ? new MailAddress(MailAddress.Realm.INTERNET, address.name(), address.at())
                : MailAddress.radio(address.name(), "");
        boolean near = isLocal(direct)
                || members(direct).isPresent()
                || directory.routes().stream().anyMatch(rule -> !direct.isInternet() && rule.hasPeer(direct.name()));
        boolean onlyWay = bestRoute(address, Provenance.LOCAL).isEmpty()
                && bestRoute(direct, Provenance.LOCAL).isPresent();
        return near || onlyWay ? direct : address;
    }

    private List<Delivery> flood(MailAddress address, Provenance provenance) {
        return directory.routes().stream()
                .filter(rule -> !address.at().isEmpty() && !isAtHome(address) && leadsOn(rule, provenance))
                .filter(rule -> rule.hasPeer(address.at())
                        || AddressPattern.best(rule.bulletins(), address) > AddressPattern.NO_MATCH)
                .map(rule -> new Delivery(address, Delivery.Status.QUEUED, rule.name(), ""))
                .toList();
    }

    private Optional<RouteRule> bestRoute(MailAddress recipient, Provenance provenance) {
        RouteRule best = null;
        int bestScore = AddressPattern.NO_MATCH;
        for (RouteRule rule : directory.routes()) {
            int score = rule.score(recipient);
            if (score > bestScore && leadsOn(rule, provenance)) {
                best = rule;
                bestScore = score;
            }
        }
        return Optional.ofNullable(best);
    }

    private boolean leadsOn(RouteRule rule, Provenance provenance) {
        return !isSource(rule, provenance)
                && rule.route().peer().filter(provenance::passed).isEmpty();
    }

    /** A route and its fallbacks end at the same place. */
    private boolean isSource(RouteRule rule, Provenance provenance) {
        return directory
                .route(provenance.route())
                .filter(source -> !Collections.disjoint(source.queues(), rule.queues()))
                .isPresent();
    }

    private boolean isLocal(MailAddress recipient) {
        if (recipient.realm() != MailAddress.Realm.RADIO) {
            return false;
        }
        boolean livesHere = recipient.mailbox().equals(call.base())
                || recipient.name().equals("SYSOP")
                || Callsign.tryParse(recipient.name()).filter(directory::isUser).isPresent();
        return isAtHome(recipient)
                || (recipient.at().isEmpty() && livesHere)
                || AddressPattern.best(local, recipient) > AddressPattern.NO_MATCH;
    }

    private boolean isAtHome(MailAddress address) {
        return Provenance.station(address.at()).equals(call.base());
    }

    /** Lists may hold lists, even themselves. */
    private List<MailAddress> expand(List<MailAddress> recipients) {
        Set<MailAddress> met = new HashSet<>();
        List<MailAddress> expanded = new ArrayList<>();
        Queue<MailAddress> waiting = new ArrayDeque<>(recipients);
        while (!waiting.isEmpty()) {
            MailAddress next = waiting.remove();
            if (met.add(next)) {
                members(next).ifPresentOrElse(waiting::addAll, () -> expanded.add(next));
            }
        }
        return expanded;
    }

    private Optional<List<MailAddress>> members(MailAddress address) {
        boolean here =
                address.realm() == MailAddress.Realm.RADIO && (address.at().isEmpty() || isAtHome(address));
        return here ? Optional.ofNullable(directory.lists().get(address.name())) : Optional.empty();
    }
}
