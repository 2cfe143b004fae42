package radio.trellis.transfer.internal;

import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Registration;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.Offer;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.client.Job;
import radio.trellis.transfer.internal.client.Peer;
import radio.trellis.transfer.internal.rtp.Content;
import radio.trellis.transfer.internal.rtp.Envelope;
import radio.trellis.transfer.internal.rtp.Rtp;

/** One call on a mail route: it puts each queued message, and marks it sent once the peer has stored it. */
final class MailCall {
    private final Mail mail;
    private final Exchange exchange;
    private final Peer peer;
    private final Runnable ended;
    private final Registration watching;
    private Optional<Job> job = Optional.empty();

    MailCall(Mail mail, Exchange exchange, Peer peer, Runnable ended) {
        this.mail = mail;
        this.exchange = exchange;
        this.peer = peer;
        this.ended = ended;
        this.watching = peer.whenLost(this::fail);
    }

    void next() {
        for (List<Offer> taken = exchange.take(1); !taken.isEmpty(); taken = exchange.take(1)) {
            Offer offer = taken.get(0);
            Optional<Letter> letter = mail.read(offer.number());
            if (letter.isPresent()) {
                send(offer, letter.get());
                return;
            }
        }
        exchange.finish();
        end();
    }

    private void send(Offer offer, Letter letter) {
        Bytes bytes = new Envelope(letter, offer.recipients()).encode(List.of(mail.traceLine(offer.entry())));
        Job put = Job.send(Rtp.MAIL + letter.id(), Content.of(bytes)).urgently();
        job = Optional.of(put);
        peer.add(put.whenAdvanced(() -> exchange.progress(letter.id() + ": " + put.progress()))
                .whenEnded(failure -> settle(offer, failure)));
    }

    /** Only a verdict on the message returns it to its sender. A peer that denies this station may yet be put right. */
    private void settle(Offer offer, Optional<OperationException> failure) {
        if (failure.isEmpty()) {
            exchange.sent(offer.number());
            next();
        } else if (failure.get().code() == Rtp.REFUSED) {
            exchange.rejected(offer.number(), failure.get().reason());
            next();
        } else {
            fail(failure.get().reason());
        }
    }

    /** The router decides when to try again, and the peer keeps what has arrived. */
    private void fail(String reason) {
        job.ifPresent(peer::cancel);
        exchange.fail(reason);
        end();
    }

    private void end() {
        watching.close();
        ended.run();
    }
}
